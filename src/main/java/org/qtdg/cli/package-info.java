/** The command line. */
@NullMarked
package org.qtdg.cli;

import org.jspecify.annotations.NullMarked;
