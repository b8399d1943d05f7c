package org.qtdg.problem.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.qtdg.base.Workers;
import org.qtdg.geometry.Frame;
import org.qtdg.geometry.Points;
import org.qtdg.geometry.Quadrature;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.Mesh;
import org.qtdg.mesh.QuadraturePatch;
import org.qtdg.polynomial.Projection;
import org.qtdg.problem.Material;

/** Measures the error of the L2 projection of rough data onto the polynomials of their cells. */
record ProjectionError(
    Mesh mesh,
    Function<IntegrationDomain, List<QuadraturePatch>> patches,
    int degree,
    Workers workers) {
  /** The share of a cell's resistance that may be lost: a judgement of what shows in a flux. */
  private static final double RESISTANCE_TOLERANCE = 0.01;

  /** The share of a load's variance that may be lost, chosen likewise. */
  private static final double VARIANCE_TOLERANCE = 0.02;

  /**
   * The domain where K is worst resolved, if too badly. A thin barrier counts by its resistance.
   */
  Optional<IntegrationDomain> ofDiffusion(List<IntegrationDomain> divided) {
    List<Double> shares =
        workers.mapRanges(
            divided.size(),
            1,
            (k, end) -> {
              IntegrationDomain domain = divided.get(k);
              Quadrature rule = mesh.quadrature(patches.apply(domain), degree);
              double[][] entries = domain.field().values(domain.cell(), rule.x());
              double[] trace = new double[rule.size()];
              for (int i = 0; i < entries.length; i += mesh.dimension() + 1) {
                Vectors.add(trace, 1, entries[i]);
              }
              double mean = rule.integral(trace) / rule.measure();
              double[] rest = projection(domain, rule).rest(trace);
              Arrays.setAll(rest, q -> trace[q] > 0 ? (rest[q] / trace[q]) * (rest[q] / mean) : 0);
              return rule.integral(rest) / rule.measure();
            });
    return worst(divided, shares).filter(domain -> Collections.max(shares) > RESISTANCE_TOLERANCE);
  }

  /** The worst divided domain, if together they lose too much of the load's variance. */
  Optional<IntegrationDomain> ofLoad(List<IntegrationDomain> all, List<IntegrationDomain> divided) {
    if (divided.isEmpty()) {
      return Optional.empty();
    }
    List<Part> parts = workers.mapRanges(divided.size(), 1, (k, end) -> part(divided.get(k), true));
    Set<IntegrationDomain> known = Collections.newSetFromMap(new IdentityHashMap<>());
    known.addAll(divided);
    List<IntegrationDomain> others =
        all.stream().filter(domain -> !known.contains(domain)).toList();
    List<Part> every = new ArrayList<>(parts);
    every.addAll(workers.mapRanges(others.size(), 1, (k, end) -> part(others.get(k), false)));
    double measure = every.stream().mapToDouble(Part::measure).sum();
    double unit =
        every.stream()
            .mapToDouble(part -> part.spread + Vectors.largest(part.means))
            .max()
            .orElseThrow();
    double[] mean = new double[parts.get(0).means.length];
    every.forEach(part -> Vectors.add(mean, part.measure / measure, part.means));
    ToDoubleFunction<Part> deviation =
        part -> Math.hypot(part.spread, Vectors.norm(Points.plus(part.means, -1, mean))) / unit;
    double variance =
        every.stream()
            .mapToDouble(part -> part.measure * Math.pow(deviation.applyAsDouble(part), 2))
            .sum();
    List<Double> rests =
        parts.stream().map(part -> part.measure * Math.pow(part.rest / unit, 2)).toList();

    return worst(divided, rests)
        .filter(
            domain ->
                rests.stream().mapToDouble(rest -> rest).sum() > VARIANCE_TOLERANCE * variance);
  }

  /** A domain's component means, and the RMS deviations from them and from the projection. */
  private record Part(double measure, double[] means, double spread, double rest) {}

  private Part part(IntegrationDomain domain, boolean projected) {
    Quadrature rule = mesh.quadrature(patches.apply(domain), projected ? degree : 0);
    double[][] values = domain.field().values(domain.cell(), domain.variables(rule));
    double[] means =
        Arrays.stream(values)
            .mapToDouble(component -> rule.integral(component) / rule.measure())
            .toArray();
    double spread = 0;
    double rest = 0;
    for (int k = 0; k < values.length; k++) {
      double[] centred = values[k];
      Points.add(centred, 0, centred, -means[k]);
      // If the terms cancel to a constant, the residual is only rounding error.
      double left = projected ? rule.norm(projection(domain, rule).rest(centred)) : 0;
      spread = Math.hypot(spread, rule.norm(centred));
      if (left > 0) {
        double[] scale =
            domain.field().magnitude().values(domain.cell(), domain.variables(rule))[k];
        rest = Math.hypot(rest, left > Material.CANCELLED * rule.norm(scale) ? left : 0);
      }
    }
    return new Part(
        rule.measure(),
        means,
        spread / Math.sqrt(rule.measure()),
        rest / Math.sqrt(rule.measure()));
  }

  private Projection projection(IntegrationDomain domain, Quadrature rule) {
    return new Projection(Frame.of(mesh.quadrature(mesh.cell(domain.cell()), 1)), rule, degree);
  }

  private static Optional<IntegrationDomain> worst(
      List<IntegrationDomain> domains, List<Double> shares) {
    return domains.isEmpty()
        ? Optional.empty()
        : Optional.of(domains.get(shares.indexOf(Collections.max(shares))));
  }
}
