package org.qtdg.nonlinear;

/**
 * How a nonlinear iteration ended.
 *
 * @param change that of the last step, relative to the range of u
 * @param remaining what further steps would still change, by the rate of the last
 * @param stepWidth how far to either side the steps in K(u) were spread, or 0
 * @param averaged the number of cells in which K gave way to its mean
 */
public record NonlinearResult(
    int iterations, double change, double remaining, double stepWidth, int averaged) {}
