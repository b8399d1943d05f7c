package org.qtdg.dg;

import java.util.OptionalDouble;
import org.qtdg.space.SpaceKind;

/**
 * The discretisation.
 *
 * @param penalty the gamma of eta = gamma / h; empty for the automatic penalty
 */
public record Method(int degree, SpaceKind space, Scheme scheme, OptionalDouble penalty) {
  public static final int MAX_DEGREE = 12;
}
