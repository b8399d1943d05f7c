package org.qtdg.post;

import org.qtdg.base.Place;

/**
 * A point at which the solution is wanted.
 *
 * @param point its coordinates as the user gave them
 */
public record Probe(String name, double[] point, Place place) {}
