package org.qtdg.adapt;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.qtdg.base.Buckets;
import org.qtdg.dg.Method;
import org.qtdg.dg.Solution;
import org.qtdg.mesh.Mesh;
import org.qtdg.mesh.refine.CellCut;
import org.qtdg.mesh.refine.Subdivision;

/**
 * The next mesh and degree, given each cell's share of the error. The worst cells are marked. One
 * at a wall with a layer is peeled, one at a singular vertex is halved many times, and the others
 * are halved once, unless a higher degree is the cheaper cure for them.
 */
public final class HpRefinement {
  /** A piece with this many times the error of its siblings holds a singular vertex. */
  private static final double OUTSTANDING = 4;

  /** Unless a halving left less than this share of the error. */
  private static final double SLOW = 0.15;

  static final int MOST_HALVINGS = 8;

  /** One step aims to divide the error by no more than this, nor by less than 2. */
  private static final double BOLDEST = 12;

  /**
   * What a higher degree gains is trusted for cells up to this many times the error that is marked.
   */
  private static final double DEGREE_GAINS = 30;

  /** After a rise that gains less than this factor, the degree stays for so many steps. */
  private static final double LEAST_GAIN = 2;

  private static final int PAUSE = 3;

  /**
   * A step.
   *
   * @param origin for each cell, the one before that it is, or is a piece of
   */
  public record Plan(Mesh mesh, int degree, IntUnaryOperator origin) {}

  private final Subdivision subdivision;
  private final int highestDegree;
  private final long mostUnknowns;

  /** Infinite unless the last step raised the degree. */
  private double excessAtTheLastRise = Double.POSITIVE_INFINITY;

  private int pause;
  private double[] before = {};
  private int[] depthsBefore = {};

  public HpRefinement(Mesh first, int highestDegree, long mostUnknowns) {
    subdivision = new Subdivision(first);
    this.highestDegree = highestDegree;
    this.mostUnknowns = mostUnknowns;
  }

  /** The share of the error in cells that can still be cut. */
  public double curable(double[] errors) {
    return IntStream.range(0, errors.length)
            .filter(cell -> subdivision.growth(cell, CellCut.HALVE) > 0)
            .mapToDouble(cell -> errors[cell])
            .sum()
        / Arrays.stream(errors).sum();
  }

  /**
   * Empty if nothing worth doing fits. The {@code errors} add up, and should fall by the factor
   * {@code excess}.
   */
  public Optional<Plan> next(Solution solution, double[] errors, double excess, boolean resolved) {
    Mesh mesh = solution.mesh();
    List<Integer> marked = marked(errors, Math.max(2, Math.min(BOLDEST, 1.5 * excess)));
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
      Optional<CellCut> special =
          directions.towardsAWall(cell).or(() -> towardsAVertex(mesh, cell, family, errors, least));
      cuts.put(cell, special.orElseGet(() -> directions.acrossTheRoughness(cell)));
      if (special.isEmpty()) {
        regular.add(cell);
      }
    }
    Method method = solution.method();
    int d = mesh.dimension();
    double dearer =
        Math.pow((double) method.atDegree(method.degree() + 1).size(d) / method.size(d), 1.5) - 1;
    long fitting = mostUnknowns / method.atDegree(method.degree() + 1).size(d);

    pause = excess > excessAtTheLastRise / LEAST_GAIN ? PAUSE : Math.max(0, pause - 1);
    boolean raise =
        resolved
            && pause == 0
            && method.degree() < highestDegree
            && fitting > errors.length
            && regular.stream()
                    .mapToInt(cell -> subdivision.growth(cell, requireNonNull(cuts.get(cell))))
                    .sum()
                > dearer * errors.length;
    cuts.keySet()
        .removeIf(cell -> raise && regular.contains(cell) && errors[cell] < DEGREE_GAINS * least);
    Map<Integer, CellCut> all = RefinementClosure.of(mesh, cuts);
    boolean crowded =
        trim(mesh, all, errors, (raise ? fitting : mostUnknowns / method.size(d)) - errors.length);
    if (!raise
        && all.keySet().stream().mapToDouble(cell -> errors[cell]).sum()
            < (crowded ? 0.2 : 1e-300) * marked.stream().mapToDouble(cell -> errors[cell]).sum()) {
      return Optional.empty();
    }
    before = errors;

    excessAtTheLastRise = raise ? excess : Double.POSITIVE_INFINITY;
    depthsBefore = IntStream.range(0, errors.length).map(subdivision::depth).toArray();
    Mesh finer = subdivision.split(cell -> all.getOrDefault(cell, CellCut.NONE));
    int[] origins = IntStream.range(0, finer.cells().size()).map(subdivision::origin).toArray();
    return Optional.of(new Plan(finer, method.degree() + (raise ? 1 : 0), cell -> origins[cell]));
  }

  /**
   * The worst cells that can be cut, until the others' error is this many times less than all of
   * theirs.
   */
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

  /**
   * As often as the last step's rate says that it takes to reach the least error that is marked.
   */
  private Optional<CellCut> towardsAVertex(
      Mesh mesh, int cell, int[] family, double[] errors, double least) {
    int origin = subdivision.origin(cell);
    int halvings = before.length == 0 ? 0 : subdivision.depth(cell) - depthsBefore[origin];
    if (halvings == 0
        || Arrays.stream(family)
            .anyMatch(
                other ->
                    other != cell
                        && OUTSTANDING * errors[other] > errors[cell]
                        && subdivision.depth(other) == subdivision.depth(cell))) {
      return Optional.empty();
    }
    double rate = Math.min(0.9, Math.pow(errors[cell] / before[origin], 1.0 / halvings));
    // The vertex that it kept is the one that no sibling has.
    Set<Integer> kept = vertices(mesh, cell);
    Arrays.stream(family)
        .filter(other -> other != cell)
        .forEach(other -> kept.removeAll(vertices(mesh, other)));
    if (rate < SLOW || kept.size() != 1) {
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

  /**
   * Drops the cuts of the least bad cells until no more than so many cells are added, and says
   * whether it had to.
   */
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
