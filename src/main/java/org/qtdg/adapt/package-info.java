/** Takes a solution and its cells' errors, and gives the next mesh and degree, or a stop. */
@NullMarked
package org.qtdg.adapt;

import org.jspecify.annotations.NullMarked;
