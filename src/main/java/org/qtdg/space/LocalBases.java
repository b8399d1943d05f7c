package org.qtdg.space;

import org.qtdg.linalg.batch.MatrixBatch;

/**
 * The spaces of a batch of cells.
 *
 * @param functions a row of monomial coefficients for each function of a basis. It is orthonormal
 *     in the mean, so that the unknowns have the units of u
 * @param particular one row for the particular solution, which is orthogonal to them
 * @param withoutSeries the cells that took the moment constraints, since their data have no Taylor
 *     series
 */
public record LocalBases(
    MonomialForms forms, MatrixBatch functions, MatrixBatch particular, int[] withoutSeries) {}
