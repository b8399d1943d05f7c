package org.qtdg.nonlinear;

/**
 * How a nonlinear iteration ended.
 *
 * @param change that of the last step, relative to the range of u
 * @param remaining what further steps would still change, by the rate of the last
 */
public record NonlinearResult(int iterations, double change, double remaining) {}
