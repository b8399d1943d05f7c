package org.qtdg.linalg;

/**
 * The answer of a linear solver.
 *
 * @param kind the solver's name
 * @param iterations Krylov steps, or steps of refinement after a factorisation
 * @param residual the true |b - A x| / |b|
 */
public record Solved(double[] x, String kind, int iterations, double residual) {}
