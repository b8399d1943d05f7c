/** Takes the command line, runs the workflow, and gives messages and an exit status. */
@NullMarked
package org.qtdg.cli;

import org.jspecify.annotations.NullMarked;
