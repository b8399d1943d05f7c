package org.qtdg.outcome;

/** The values of u from the least to the greatest. */
public record ValueRange(double low, double high) {}
