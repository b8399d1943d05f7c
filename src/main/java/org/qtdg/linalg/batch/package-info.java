/**
 * Dense algebra on the small matrices of many cells at once. It takes values at quadrature points,
 * or one matrix for each cell, and gives their products and factors.
 */
@NullMarked
package org.qtdg.linalg.batch;

import org.jspecify.annotations.NullMarked;
