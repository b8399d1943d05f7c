/**
 * This package holds conjugate gradients and GMRES, with their block Gauss-Seidel, ILU and
 * multigrid preconditioners.
 */
@NullMarked
package org.qtdg.linalg.iterative;

import org.jspecify.annotations.NullMarked;
