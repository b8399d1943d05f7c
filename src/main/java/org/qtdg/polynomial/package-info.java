/**
 * Polynomials in a cell's own coordinates. It takes points and quadrature weights, and gives tables
 * of monomials, their moments, and L2 projections.
 */
@NullMarked
package org.qtdg.polynomial;

import org.jspecify.annotations.NullMarked;
