package org.qtdg.model;

/**
 * What an interface asks at the points of one face, as one of its cells sees it:
 *
 * <pre>  own u - other u' = resistance times the diffusive flux out of the cell.</pre>
 *
 * The source enters in the middle of the resistance.
 */
public record InterfaceLaw(double[] resistance, double[] own, double[] other, double[] source) {}
