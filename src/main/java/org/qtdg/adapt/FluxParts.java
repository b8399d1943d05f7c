package org.qtdg.adapt;

import static java.util.Objects.requireNonNull;

import org.qtdg.dg.FluxIntegrals;
import org.qtdg.post.Figure;
import org.qtdg.post.Measurements;
import org.qtdg.post.Statistics;

/**
 * What a flux is made of, which tells whether the conditions can make it zero.
 *
 * @param values those of u on the faces
 * @param domain those of u in the domain
 */
record FluxParts(FluxIntegrals integrals, Statistics values, Statistics domain) {
  static FluxParts of(Figure flux, Measurements measured) {
    Measurements.Boundary group = requireNonNull(measured.boundaries().get(flux.name()));
    return new FluxParts(
        flux.kind() == Figure.Kind.FLUX
            ? group.outflow()
            : requireNonNull(measured.interfaces().get(flux.name())).first(),
        group.values(),
        measured.domain());
  }

  /** False if the flux is prescribed. */
  boolean dependsOnU() {
    return integrals.conductance() > 0;
  }

  /** Whether u is constant, so that nothing diffuses, and no net flow carries it through. */
  boolean isConstant() {
    return !domain.varies() && !hasNetFlow();
  }

  /** Whether the condition lets nothing diffuse through, and no net flow crosses. */
  boolean isWall() {
    return integrals.held() == 0 && integrals.conductance() <= integrals.carrier() && !hasNetFlow();
  }

  boolean isInlet() {
    return hasNetFlow() && integrals.flow() < 0;
  }

  private boolean hasNetFlow() {
    return !Double.isNaN(integrals.bulk());
  }

  /**
   * The size of the parts that cancel in the flux. The wiggles of a coarse solution cancel too, but
   * they change when it is refined, so twice the change is taken off.
   */
  double gross(FluxParts before) {
    return Math.max(0, gross() - 2 * Math.abs(gross() - before.gross()));
  }

  private double gross() {
    return integrals.diffusive()
        + integrals.carrier() * Math.max(0, Math.min(values.max(), -values.min()));
  }
}
