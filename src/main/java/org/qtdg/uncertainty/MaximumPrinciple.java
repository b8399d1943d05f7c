package org.qtdg.uncertainty;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qtdg.base.InputException;
import org.qtdg.base.Workers;
import org.qtdg.geometry.Quadrature;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.Face;
import org.qtdg.model.BoundaryLaw;
import org.qtdg.model.Term;
import org.qtdg.problem.InterfaceCondition;
import org.qtdg.problem.Material;
import org.qtdg.problem.PointSources;
import org.qtdg.problem.Problem;
import org.qtdg.velocity.DiscreteVelocity;

/**
 * The range of u that the maximum principle allows. At an interior maximum {@code s u <= f}, with s
 * = sigma + div beta. At a maximum on the boundary, u is given or diffusion brings something in. A
 * bound is infinite where a source or an influx can drive u to any level. Both are infinite if s is
 * negative or the flow jumps.
 */
public record MaximumPrinciple(double low, double high) {
  private static final MaximumPrinciple NONE =
      new MaximumPrinciple(Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY);
  private static final MaximumPrinciple ANY =
      new MaximumPrinciple(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

  public static MaximumPrinciple of(DiscreteVelocity velocity, Workers workers) {
    if (velocity.concentrates()) {
      return ANY;
    }
    Problem problem = velocity.problem();
    List<Face> faces =
        Stream.concat(
                problem.mesh().outlineFaces().stream().filter(Face::isBoundary),
                problem.interfaceFaces().stream())
            .toList();
    double[] strengths =
        problem.points().all().stream().mapToDouble(PointSources.Source::strength).toArray();
    int cells = problem.hasMaterial(MaximumPrinciple::drives) ? problem.mesh().cellCount() : 0;
    return driven(new double[strengths.length], strengths)
        .or(union(cells, cell -> inside(problem, cell), workers))
        .or(union(faces.size(), k -> on(velocity, faces.get(k)), workers));
  }

  private static MaximumPrinciple union(
      int count, IntFunction<MaximumPrinciple> each, Workers workers) {
    return workers
        .mapRanges(
            count,
            256,
            (from, to) ->
                IntStream.range(from, to).mapToObj(each).reduce(NONE, MaximumPrinciple::or))
        .stream()
        .reduce(NONE, MaximumPrinciple::or);
  }

  private static boolean drives(Material material) {
    return !material.lacks(Term.SOURCE) || material.mayAbsorb();
  }

  private static MaximumPrinciple inside(Problem problem, int cell) {
    Material material = problem.material(cell);
    if (!drives(material)) {
      return NONE;
    }
    double[][] x = problem.rules().of(cell, 2).x();
    return driven(material.absorption(cell, x), material.field(Term.SOURCE).values(cell, x)[0]);
  }

  private static MaximumPrinciple on(DiscreteVelocity velocity, Face face) {
    Problem problem = velocity.problem();
    Quadrature rule = problem.rules().of(face, velocity.degree());
    BoundaryLaw law = problem.law(face, rule);
    if (law == null) {
      InterfaceCondition joint = requireNonNull(problem.joint(face));
      return joint.partitions()
          ? ANY
          : driven(new double[rule.size()], joint.law(face, rule).source());
    }
    double[] rate = law.coefficient().clone();
    if (law.holdsValue()) {
      return DoubleStream.concat(
              Arrays.stream(law.datum()), Arrays.stream(atCorners(problem, face)))
          .filter(Double::isFinite)
          .mapToObj(u -> new MaximumPrinciple(u, u))
          .reduce(NONE, MaximumPrinciple::or);
    } else if (law.subject() == BoundaryLaw.Subject.TOTAL_FLUX) {
      Vectors.add(
          rate,
          -1,
          velocity.across(
              face,
              rule,
              problem.material(face.cell()).onSides(face.cell(), rule.x(), face.element())));
    }
    return driven(rate, Vectors.scaled(-1, law.datum()));
  }

  /** The given values beside a face's corners, which its rule does not reach. */
  private static double[] atCorners(Problem problem, Face face) {
    Quadrature corners = face.cornerNormals();
    try {
      return requireNonNull(
              problem.law(
                  face,
                  new Quadrature(
                      face.element().towardsCentre(corners.x(), 1e-9),
                      corners.weights(),
                      corners.normals())))
          .datum();
    } catch (InputException undefined) {
      return new double[0];
    }
  }

  /** Where supply - rate u enters, u is drawn towards supply / rate. */
  private static MaximumPrinciple driven(double[] rate, double[] supply) {
    MaximumPrinciple all = NONE;
    for (int q = 0; q < rate.length; q++) {
      if (rate[q] < 0) {
        return ANY;
      }
      double level = supply[q] / Math.abs(rate[q]);
      all = Double.isNaN(level) ? all : all.or(new MaximumPrinciple(level, level));
    }
    return all;
  }

  private MaximumPrinciple or(MaximumPrinciple other) {
    return new MaximumPrinciple(Math.min(low, other.low), Math.max(high, other.high));
  }

  /** How far the values from min to max reach outside the range. */
  double excess(double min, double max) {
    return Math.max(low - min, max - high);
  }
}
