/**
 * The discrete space. It takes a problem on its mesh, and gives each cell an orthonormal basis and
 * a particular solution. The space of a cell is the polynomials of degree p whose monomial
 * coefficients a meet some linear constraints C a = 0, and one solution of C a = r carries the
 * source. Cells of the same kind are built together, in batches.
 */
@NullMarked
package org.qtdg.space;

import org.jspecify.annotations.NullMarked;
