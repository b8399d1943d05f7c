package org.qtdg.model;

import java.util.Arrays;
import java.util.stream.Stream;

/**
 * What an interface asks at the points of one face, as one of its cells sees it:
 *
 * <pre>  own u - other u' - offset = resistance times the diffusive flux out of the cell.</pre>
 *
 * The source, intercept + ownSlope u + otherSlope u', enters in the middle of the resistance. Terms
 * that depend on u are linearised, for Newton's method.
 *
 * @param source its value at the u about which it is linearised
 */
public record InterfaceLaw(
    double[] resistance,
    double[] own,
    double[] other,
    double[] offset,
    double[] source,
    double[] intercept,
    double[] ownSlope,
    double[] otherSlope) {
  /** Whether the source depends on u, as that of a leaky river bed does. */
  public boolean exchanges() {
    return Stream.of(ownSlope, otherSlope)
        .flatMapToDouble(Arrays::stream)
        .anyMatch(slope -> slope != 0);
  }
}
