/** Runs qtdg inside Gmsh over ONELAB: takes the panel's values, and gives figures and views. */
@NullMarked
package org.qtdg.onelab;

import org.jspecify.annotations.NullMarked;
