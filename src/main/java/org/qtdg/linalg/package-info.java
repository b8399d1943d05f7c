/** Dense kernels, block-sparse matrices, and the direct and iterative solvers. */
@NullMarked
package org.qtdg.linalg;

import org.jspecify.annotations.NullMarked;
