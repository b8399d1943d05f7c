/**
 * The equation on a mesh: coefficients by region, boundary conditions by group, and the checks on
 * both.
 */
@NullMarked
package org.qtdg.problem;

import org.jspecify.annotations.NullMarked;
