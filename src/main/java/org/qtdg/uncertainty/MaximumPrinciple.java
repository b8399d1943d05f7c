package org.qtdg.uncertainty;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qtdg.base.InputException;
import org.qtdg.base.Workers;
import org.qtdg.geometry.Quadrature;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.Element;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.reference.ReferencePoints;
import org.qtdg.model.BoundaryLaw;
import org.qtdg.model.Term;
import org.qtdg.post.ExtremumSearch;
import org.qtdg.problem.InterfaceCondition;
import org.qtdg.problem.Material;
import org.qtdg.problem.PointSources;
import org.qtdg.problem.Problem;
import org.qtdg.velocity.DiscreteVelocity;

/**
 * The range of u that the maximum principle allows. At an interior maximum {@code s u <= f}, with s
 * = sigma + div beta. At a maximum on the boundary, u is given or diffusion brings something in. A
 * bound is infinite where a source or an influx can drive u to any level. Both are infinite if s is
 * negative or the flow jumps, or a periodic pair does.
 */
public record MaximumPrinciple(double low, double high) {
  private static final MaximumPrinciple NONE =
      new MaximumPrinciple(Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY);

  /** The range where nothing is known. */
  public static final MaximumPrinciple ANY =
      new MaximumPrinciple(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

  /** The data on a side are read this share of the cell inside it, clear of a jump at a corner. */
  private static final double INSET = 1e-9;

  /** The range from the data's values at the points of the rules. It may miss the top of a peak. */
  public static MaximumPrinciple sampled(DiscreteVelocity velocity, Workers workers) {
    return of(velocity, ANY, workers);
  }

  /** The range with the peaks of the data, which are searched for between the samples. */
  public static MaximumPrinciple of(DiscreteVelocity velocity, Workers workers) {
    return of(velocity, sampled(velocity, workers), workers);
  }

  /** This range, widened to what the data of a problem allow. */
  public MaximumPrinciple or(DiscreteVelocity velocity, Workers workers) {
    return or(of(velocity, or(sampled(velocity, workers)), workers));
  }

  /** The range of the initial values, in the cells that store something. */
  public static MaximumPrinciple ofInitial(Problem problem, Workers workers) {
    UnaryOperator<MaximumPrinciple> beyond =
        known ->
            union(
                problem.mesh().cellCount(),
                cell ->
                    problem.material(cell).lacks(Term.CAPACITY)
                        ? NONE
                        : inside(
                            problem,
                            cell,
                            x -> problem.material(cell).field(Term.INITIAL).values(cell, x)[0],
                            known),
                workers);
    return beyond.apply(beyond.apply(ANY));
  }

  /** It searches the cells and faces whose data come near an end of the known range. */
  static MaximumPrinciple of(DiscreteVelocity velocity, MaximumPrinciple known, Workers workers) {
    if (velocity.concentrates() || velocity.problem().hasJump()) {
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
    return spanning(levels(new double[strengths.length], strengths))
        .or(union(cells, cell -> inside(problem, cell, known), workers))
        .or(union(faces.size(), k -> on(velocity, faces.get(k), known), workers));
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

  private static MaximumPrinciple inside(Problem problem, int cell, MaximumPrinciple known) {
    Material material = problem.material(cell);
    if (!drives(material)) {
      return NONE;
    }
    Function<double[][], double[]> levels =
        x -> levels(material.absorption(cell, x), material.field(Term.SOURCE).values(cell, x)[0]);
    return inside(problem, cell, levels, known);
  }

  private static MaximumPrinciple inside(
      Problem problem, int cell, Function<double[][], double[]> levels, MaximumPrinciple known) {
    MaximumPrinciple seen = spanning(levels.apply(problem.rules().of(cell, 2).x()));
    if (seen.nears(known)) {
      for (Element element : problem.mesh().cell(cell).elements()) {
        double[][] lattice =
            element.map(ReferencePoints.lattice(element.shape(), ReferencePoints.INSIDE, 4));
        seen = seen.or(searched(levels, element.towardsCentre(lattice, INSET)));
      }
    }
    return seen;
  }

  private static MaximumPrinciple on(DiscreteVelocity velocity, Face face, MaximumPrinciple known) {
    Problem problem = velocity.problem();
    Quadrature rule = problem.rules().of(face, velocity.degree());
    BoundaryLaw law = problem.law(face, rule);
    if (law == null) {
      InterfaceCondition joint = requireNonNull(problem.joint(face));
      return joint.partitions()
          ? ANY
          : spanning(levels(new double[rule.size()], joint.law(face, rule).source()));
    }
    MaximumPrinciple seen =
        law.holdsValue()
            ? spanning(
                DoubleStream.concat(
                        Arrays.stream(law.datum()), Arrays.stream(atCorners(problem, face)))
                    .filter(Double::isFinite)
                    .toArray())
            : spanning(levels(velocity, face, rule, law));
    // A corrected beta . n exists only at the points of the rule.
    boolean hasFixedPoints =
        face.portion() != null
            || (law.subject() == BoundaryLaw.Subject.TOTAL_FLUX && velocity.isCorrected());
    if (!seen.nears(known) || hasFixedPoints) {
      return seen;
    }
    Quadrature samples = Quadrature.join(List.of(rule, besideCorners(face)));
    return seen.or(
        searched(
            x -> {
              Quadrature moved = new Quadrature(x, samples.weights(), samples.normals());
              return levels(velocity, face, moved, requireNonNull(problem.law(face, moved)));
            },
            samples.x()));
  }

  /** Whether a peak between these samples, as high as their spread, would pass the known range. */
  private boolean nears(MaximumPrinciple known) {
    double spread = high - low;
    return spread > 0 && known.excess(low - spread, high + spread) > 0;
  }

  private static MaximumPrinciple searched(
      Function<double[][], double[]> levels, double[][] samples) {
    try {
      return spanning(
          ExtremumSearch.of(levels, samples, -1), ExtremumSearch.of(levels, samples, 1));
    } catch (InputException undefined) {
      return NONE;
    }
  }

  /** The levels towards which a boundary law draws u. */
  private static double[] levels(
      DiscreteVelocity velocity, Face face, Quadrature rule, BoundaryLaw law) {
    if (law.holdsValue()) {
      return law.datum();
    }
    double[] rate = law.coefficient().clone();
    if (law.subject() == BoundaryLaw.Subject.TOTAL_FLUX) {
      Material material = velocity.problem().material(face.cell());
      Vectors.add(
          rate,
          -1,
          velocity.across(face, rule, material.onSides(face.cell(), rule.x(), face.element())));
    }
    return levels(rate, Vectors.scaled(-1, law.datum()));
  }

  /**
   * Where supply - rate u enters, u is drawn towards supply / rate. A negative rate gives both
   * infinities.
   */
  private static double[] levels(double[] rate, double[] supply) {
    double[] levels = new double[rate.length];
    for (int q = 0; q < rate.length; q++) {
      if (rate[q] < 0) {
        levels = new double[Math.max(2, rate.length)];
        Arrays.setAll(levels, k -> k == 0 ? ANY.low : ANY.high);
        return levels;
      }
      levels[q] = supply[q] / Math.abs(rate[q]);
    }
    return levels;
  }

  /** The points just inside a face's corners, which its rule does not reach. */
  private static Quadrature besideCorners(Face face) {
    Quadrature corners = face.cornerNormals();
    return new Quadrature(
        face.element().towardsCentre(corners.x(), INSET), corners.weights(), corners.normals());
  }

  private static double[] atCorners(Problem problem, Face face) {
    try {
      return requireNonNull(problem.law(face, besideCorners(face))).datum();
    } catch (InputException undefined) {
      return new double[0];
    }
  }

  /** The range of some levels, apart from those that are NaN. */
  private static MaximumPrinciple spanning(double... levels) {
    MaximumPrinciple all = NONE;
    for (double level : levels) {
      all = Double.isNaN(level) ? all : all.or(new MaximumPrinciple(level, level));
    }
    return all;
  }

  /** The range that holds this one and another. */
  public MaximumPrinciple or(MaximumPrinciple other) {
    return new MaximumPrinciple(Math.min(low, other.low), Math.max(high, other.high));
  }

  /** How far the values from min to max reach outside the range. */
  public double excess(double min, double max) {
    return Math.max(low - min, max - high);
  }
}
