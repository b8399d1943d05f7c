package org.qtdg.post;

import org.qtdg.base.Place;

/** A straight line along which the solution is wanted, at evenly spaced points with both ends. */
public record SampleLine(String name, double[] from, double[] to, int points, Place place) {}
