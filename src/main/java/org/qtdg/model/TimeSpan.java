package org.qtdg.model;

/**
 * The times of a transient problem.
 *
 * @param startsSteady whether u starts from the steady state for the data at the start
 */
public record TimeSpan(double start, double end, boolean startsSteady) {}
