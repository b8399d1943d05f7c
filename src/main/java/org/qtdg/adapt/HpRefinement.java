package org.qtdg.adapt;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.qtdg.base.Buckets;
import org.qtdg.dg.Method;
import org.qtdg.dg.Solution;
import org.qtdg.mesh.Mesh;
import org.qtdg.mesh.refine.CellCut;
import org.qtdg.mesh.refine.MeshRefiner;

/**
 * One step of hp-adaptivity. Cells are marked by the bulk criterion of Doerfler (1996). A marked
 * cell with a boundary layer is cut parallel to the wall, one at a singular vertex is graded
 * towards it, and the others are halved, unless raising the degree is cheaper. The constants are
 * heuristics that govern the cost; the error estimate alone decides when the result is good enough.
 */
public final class HpRefinement {
  /** A child cell with this many times the error of each sibling may hold a singular vertex. */
  private static final double SINGULAR_RATIO = 4;

  /** A halving that leaves less than this share of the error shows that u is smooth there. */
  private static final double SMOOTH_RATE = 0.15;

  /** Limits the grading of one step, since its rate is extrapolated from a single earlier step. */
  static final int MOST_HALVINGS = 8;

  /** The greatest factor by which one step aims to reduce the error. The least is 2. */
  private static final double MOST_REDUCTION = 12;

  /** A test marks all but 1 / 4 of the error, so that it about halves even at a singularity. */
  private static final double TEST_REDUCTION = 4;

  /** When the degree rises, only cells with this many times the least marked error are cut too. */
  private static final double CUT_ANYWAY = 30;

  /** If a higher degree gains less than this factor, the degree stays for PAUSE steps. */
  private static final double LEAST_GAIN = 2;

  private static final int PAUSE = 3;

  /** The cost of a cell is modelled as its number of unknowns to this power. */
  private static final double COST_EXPONENT = 1.5;

  /** At the limit on unknowns, a step must still cut this share of the marked error. */
  private static final double WORTHWHILE = 0.2;

  /**
   * The mesh and degree of the next solve.
   *
   * @param origin maps each new cell to the old cell that contains it
   * @param isTest whether the step tests the figures: it cuts most of the marked error, and keeps
   *     the degree. A rise in degree shows little that the companion has not shown
   */
  public record Plan(Mesh mesh, int degree, IntUnaryOperator origin, boolean isTest) {}

  /**
   * What a step should refine.
   *
   * @param errors each cell's part of the error; they are additive
   * @param excess the factor by which their sum should fall. If it is at most 1, the step is a test
   * @param resolved whether the mesh resolves the solution, so that a higher degree may pay
   * @param ofFlow whether a cell's error is mostly that of the computed flow, so that u is no guide
   *     to the direction of its cut
   * @param probed the cells that hold the probes among the targets
   */
  public record Demand(
      double[] errors,
      double excess,
      boolean resolved,
      IntPredicate ofFlow,
      List<Integer> probed) {}

  private final MeshRefiner subdivision;
  private final int highestDegree;
  private final long mostUnknowns;

  /** Infinite unless the last step raised the degree. */
  private double excessAtTheLastRise = Double.POSITIVE_INFINITY;

  private int pause;
  private double[] before = {};
  private int[] depthsBefore = {};

  public HpRefinement(MeshRefiner subdivision, int highestDegree, long mostUnknowns) {
    this.subdivision = subdivision;
    this.highestDegree = highestDegree;
    this.mostUnknowns = mostUnknowns;
  }

  /** The share of the error in cells that can still be cut. */
  public double refinableShare(double[] errors) {
    return IntStream.range(0, errors.length)
            .filter(cell -> subdivision.growth(cell, CellCut.HALVE) > 0)
            .mapToDouble(cell -> errors[cell])
            .sum()
        / Arrays.stream(errors).sum();
  }

  /**
   * Whether one of these cells touches a wall whose layer is not resolved. No change in a value
   * there shows its error, until the cells are about as thin as the layer.
   */
  public boolean missesLayer(Solution solution, List<Integer> probed) {
    return !layerCuts(solution, probed).isEmpty();
  }

  private Map<Integer, CellCut> layerCuts(Solution solution, List<Integer> probed) {
    Mesh mesh = solution.mesh();
    Set<Integer> near = new HashSet<>();
    probed.forEach(cell -> near.addAll(vertices(mesh, cell)));
    CutDirections directions = new CutDirections(solution);
    Map<Integer, CellCut> cuts = new HashMap<>();
    for (int cell = 0; cell < mesh.cellCount() && !near.isEmpty(); cell++) {
      if (!Collections.disjoint(near, vertices(mesh, cell))) {
        CellCut cut = directions.towardsAWall(cell).orElse(CellCut.NONE);
        if (!Collections.disjoint(near, cut.vertices()) && subdivision.growth(cell, cut) > 0) {
          cuts.put(cell, cut);
        }
      }
    }
    return cuts;
  }

  /** Plans the next step, or none if no useful one fits the limit on unknowns. */
  public Optional<Plan> next(Solution solution, Demand demand) {
    Mesh mesh = solution.mesh();
    double[] errors = demand.errors;
    double excess = demand.excess;
    List<Integer> marked =
        marked(
            errors,
            excess <= 1 ? TEST_REDUCTION : Math.max(2, Math.min(MOST_REDUCTION, 1.5 * excess)));
    if (marked.isEmpty()) {
      return Optional.empty();
    }
    double least = errors[marked.get(marked.size() - 1)];
    Map<Integer, CellCut> cuts = new LinkedHashMap<>();
    Set<Integer> regular = new HashSet<>();
    CutDirections directions = new CutDirections(solution);
    int[][] families =
        Buckets.of(
            IntStream.range(0, errors.length).map(subdivision::origin).toArray(),
            Math.max(before.length, errors.length));
    for (int cell : marked) {
      int[] family = families[subdivision.origin(cell)];
      boolean byU = !demand.ofFlow.test(cell);
      Optional<CellCut> special =
          (byU ? directions.towardsAWall(cell) : Optional.<CellCut>empty())
              .or(() -> towardsAVertex(mesh, cell, family, errors, least));
      cuts.put(cell, special.orElseGet(() -> byU ? directions.byRoughness(cell) : CellCut.HALVE));
      if (special.isEmpty()) {
        regular.add(cell);
      }
    }
    Method method = solution.method();
    int d = mesh.dimension();
    double extraCost =
        Math.pow(
                (double) method.atDegree(method.degree() + 1).size(d) / method.size(d),
                COST_EXPONENT)
            - 1;
    long fitting = mostUnknowns / method.atDegree(method.degree() + 1).size(d);

    pause = excess > excessAtTheLastRise / LEAST_GAIN ? PAUSE : Math.max(0, pause - 1);
    boolean raise =
        demand.resolved
            && excess > 1
            && pause == 0
            && method.degree() < highestDegree
            && fitting > errors.length
            && regular.stream()
                    .mapToInt(cell -> subdivision.growth(cell, requireNonNull(cuts.get(cell))))
                    .sum()
                > extraCost * errors.length;
    cuts.keySet()
        .removeIf(cell -> raise && regular.contains(cell) && errors[cell] < CUT_ANYWAY * least);
    layerCuts(solution, demand.probed).forEach(cuts::putIfAbsent);
    Map<Integer, CellCut> all = RefinementClosure.of(mesh, cuts);
    boolean crowded =
        trim(mesh, all, errors, (raise ? fitting : mostUnknowns / method.size(d)) - errors.length);
    double cutShare =
        all.keySet().stream().mapToDouble(cell -> errors[cell]).sum()
            / marked.stream().mapToDouble(cell -> errors[cell]).sum();
    if (!raise && cutShare < (crowded ? WORTHWHILE : 1e-300)) {
      return Optional.empty();
    }
    before = errors;

    excessAtTheLastRise = raise ? excess : Double.POSITIVE_INFINITY;
    depthsBefore = IntStream.range(0, errors.length).map(subdivision::depth).toArray();
    Mesh finer = subdivision.split(cell -> all.getOrDefault(cell, CellCut.NONE));
    int[] origins = IntStream.range(0, finer.cells().size()).map(subdivision::origin).toArray();
    return Optional.of(
        new Plan(
            finer,
            method.degree() + (raise ? 1 : 0),
            cell -> origins[cell],
            !raise && cutShare > 0.5));
  }

  /** The fewest cells, worst first, that leave only 1 / {@code reduction} of the error unmarked. */
  private List<Integer> marked(double[] errors, double reduction) {
    List<Integer> worstFirst =
        IntStream.range(0, errors.length)
            .filter(cell -> errors[cell] > 0 && subdivision.growth(cell, CellCut.HALVE) > 0)
            .boxed()
            .sorted(Comparator.comparingDouble(cell -> -errors[cell]))
            .toList();
    double total = worstFirst.stream().mapToDouble(cell -> errors[cell]).sum();
    int count = 0;
    for (double rest = total; count < worstFirst.size() && rest > total / reduction; count++) {
      rest -= errors[worstFirst.get(count)];
    }
    return worstFirst.subList(0, count);
  }

  /** Grades a cell towards a singular vertex, as often as the last step's rate calls for. */
  private Optional<CellCut> towardsAVertex(
      Mesh mesh, int cell, int[] family, double[] errors, double least) {
    int origin = subdivision.origin(cell);
    int halvings = before.length == 0 ? 0 : subdivision.depth(cell) - depthsBefore[origin];
    if (halvings == 0
        || Arrays.stream(family)
            .anyMatch(
                other ->
                    other != cell
                        && SINGULAR_RATIO * errors[other] > errors[cell]
                        && subdivision.depth(other) == subdivision.depth(cell))) {
      return Optional.empty();
    }
    double rate = Math.min(0.9, Math.pow(errors[cell] / before[origin], 1.0 / halvings));
    // The singular vertex is the one that the cell shares with no sibling.
    Set<Integer> kept = vertices(mesh, cell);
    Arrays.stream(family)
        .filter(other -> other != cell)
        .forEach(other -> kept.removeAll(vertices(mesh, other)));
    if (rate < SMOOTH_RATE || kept.size() != 1) {
      return Optional.empty();
    }
    double needed = Math.ceil(Math.log(least / errors[cell] / 4) / Math.log(rate));
    int times = (int) Math.max(1, Math.min(MOST_HALVINGS, needed));
    return Optional.of(new CellCut(CellCut.Style.HALVE, kept, times));
  }

  private static Set<Integer> vertices(Mesh mesh, int cell) {
    return Arrays.stream(mesh.cell(cell).elements().get(0).vertices)
        .boxed()
        .collect(Collectors.toCollection(HashSet::new));
  }

  /** Drops the cuts of least error until at most {@code room} cells are added; true if any went. */
  private boolean trim(Mesh mesh, Map<Integer, CellCut> cuts, double[] errors, long room) {
    long added =
        cuts.entrySet().stream()
            .mapToLong(entry -> subdivision.growth(entry.getKey(), entry.getValue()))
            .sum();
    boolean crowded = added > room;
    for (int cell :
        cuts.keySet().stream().sorted(Comparator.comparingDouble(any -> errors[any])).toList()) {
      for (int image :
          added > room && cuts.containsKey(cell)
              ? RefinementClosure.periodicImages(mesh, cell, new HashSet<>())
              : Set.<Integer>of()) {
        added -= subdivision.growth(image, requireNonNull(cuts.remove(image)));
      }
    }
    return crowded;
  }
}
