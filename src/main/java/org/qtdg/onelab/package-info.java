/** qtdg as a solver inside Gmsh, over the ONELAB protocol. */
@NullMarked
package org.qtdg.onelab;

import org.jspecify.annotations.NullMarked;
