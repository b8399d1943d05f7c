/** Takes the files of a run, and puts them in the result folder without harming the user's. */
@NullMarked
package org.qtdg.output;

import org.jspecify.annotations.NullMarked;
