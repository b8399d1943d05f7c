package org.qtdg.problem.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.qtdg.base.Workers;
import org.qtdg.expr.Range;
import org.qtdg.geometry.Points;
import org.qtdg.geometry.Quadrature;
import org.qtdg.mesh.QuadraturePatch;

/**
 * Globally adaptive quadrature of one coefficient. A patch's error bound is its measure times the
 * variation that interval arithmetic says may lie between quadrature points. The worst patches are
 * halved first. The limits below are judgements of cost, not measurements.
 */
final class AdaptiveQuadrature {
  /** The error bound that may remain, relative to the integral. */
  private static final double TOLERANCE = 1e-9;

  /**
   * The number of halvings is limited, since along a jump the bound falls slowly while the true
   * errors mostly cancel.
   */
  private static final int BUDGET = 3000;

  /** The further halvings for each patch that is unresolved at the start. */
  private static final int BUDGET_PER_PATCH = 6;

  /** This many neighbouring cells are first tested together, in one bounding box. */
  private static final int BATCH = 64;

  /** While the error bound exceeds the integral, this many more budgets may be spent. */
  private static final int EXTRA_BUDGETS = 8;

  /** Coordinates have too few digits for thinner patches. */
  private static final double THINNEST = 1e-12;

  /** Where intervals give no bound, it is taken as this multiple of the sampled values. */
  private static final double UNBOUNDED = 1e3;

  /** A patch, with an estimate of the integral of the absolute value over its resolved part. */
  private record Leaf(
      int domain, QuadraturePatch patch, double errorBound, double integral, boolean halved) {}

  private final List<IntegrationDomain> domains;
  private final boolean relative;
  private final double reach;
  private final Workers workers;
  private List<Leaf> leaves = new ArrayList<>();
  private double integral;
  private double errorBound;

  /** With {@code relative}, errors count in proportion to the local value, as those of K do. */
  AdaptiveQuadrature(
      List<IntegrationDomain> domains,
      Function<IntegrationDomain, List<QuadraturePatch>> patches,
      boolean relative,
      double reach,
      Workers workers) {
    this.domains = domains;
    this.relative = relative;
    this.reach = reach;
    this.workers = workers;
    if (workers
        .mapRanges(
            domains.size(), BATCH, (from, to) -> areResolved(domains.subList(from, to), patches))
        .stream()
        .allMatch(resolved -> resolved)) {
      return;
    }
    double settled = 0;
    for (List<Leaf> some :
        workers.mapRanges(
            domains.size(),
            1,
            (domain, next) ->
                patches.apply(domains.get(domain)).stream()
                    .map(patch -> leaf(domain, patch, false))
                    .toList())) {
      if (some.stream().anyMatch(leaf -> leaf.errorBound > 0)) {
        leaves.addAll(some);
      } else {
        for (Leaf leaf : some) {
          settled += leaf.integral;
        }
      }
    }
    int budget = BUDGET + BUDGET_PER_PATCH * leaves.size();
    for (int spent = 0, before = -1; spent > before; ) {
      integral = settled + leaves.stream().mapToDouble(Leaf::integral).sum();
      errorBound = leaves.stream().mapToDouble(Leaf::errorBound).sum();
      before = spent;
      spent +=
          errorBound > TOLERANCE * integral
              ? halveTheWorst(budget + (errorBound > integral ? EXTRA_BUDGETS * BUDGET : 0) - spent)
              : 0;
    }
  }

  /** Whether Gauss rules resolve these domains. */
  private boolean areResolved(
      List<IntegrationDomain> some, Function<IntegrationDomain, List<QuadraturePatch>> patches) {
    double[][][] nodes = new double[some.size()][0][];
    for (int i = 0; i < nodes.length; i++) {
      IntegrationDomain domain = some.get(i);
      if (domain.face() == null && !domain.field().dependsOnTheCell()) {
        List<double[][]> own = new ArrayList<>();
        for (QuadraturePatch patch : patches.apply(domain)) {
          own.add(patch.element().nodes);
        }
        nodes[i] = own.size() == 1 ? own.get(0) : Points.join(own);
      }
    }
    return areResolved(some, nodes, 0, nodes.length, patches);
  }

  /** Tests a range of domains together, unless they have no nodes, and then in halves. */
  private boolean areResolved(
      List<IntegrationDomain> some,
      double[][][] nodes,
      int from,
      int to,
      Function<IntegrationDomain, List<QuadraturePatch>> patches) {
    IntegrationDomain first = some.get(from);
    boolean together = true;
    for (int i = from; i < to; i++) {
      together &= nodes[i].length > 0 && some.get(i).field().equals(first.field());
    }
    if (together
        && hidesNothing(
            first,
            to - from > 2
                ? box(nodes, from, to)
                : Points.join(Arrays.asList(nodes).subList(from, to)))) {
      return true;
    }
    int middle = (from + to) / 2;
    return to - from == 1
        ? patches.apply(first).stream()
            .allMatch(patch -> hidesNothing(first, first.variables(patch.hull())))
        : areResolved(some, nodes, from, middle, patches)
            && areResolved(some, nodes, middle, to, patches);
  }

  private boolean hidesNothing(IntegrationDomain domain, double[][] hull) {
    for (Range range : domain.field().range(domain.cell(), hull, reach)) {
      if (range.hidden() != 0) {
        return false;
      }
    }
    return true;
  }

  /** The corners of the bounding box of a range of the sets {@code nodes[set][axis][point]}. */
  private static double[][] box(double[][][] nodes, int from, int to) {
    double[][] corners = Points.zeros(nodes[from].length, 1 << nodes[from].length);
    for (int k = 0; k < corners.length; k++) {
      double low = Double.POSITIVE_INFINITY;
      double high = Double.NEGATIVE_INFINITY;
      for (int i = from; i < to; i++) {
        for (double coordinate : nodes[i][k]) {
          low = Math.min(low, coordinate);
          high = Math.max(high, coordinate);
        }
      }
      for (int corner = 0; corner < corners[k].length; corner++) {
        corners[k][corner] = ((corner >> k) & 1) == 0 ? low : high;
      }
    }
    return corners;
  }

  /** Passes on the patches of each domain that was divided. */
  void forEachDivided(BiConsumer<IntegrationDomain, List<QuadraturePatch>> action) {
    Map<Integer, List<Leaf>> bySite =
        leaves.stream()
            .collect(Collectors.groupingBy(Leaf::domain, TreeMap::new, Collectors.toList()));
    bySite.forEach(
        (domain, own) -> {
          if (own.stream().anyMatch(Leaf::halved)) {
            action.accept(domains.get(domain), own.stream().map(Leaf::patch).toList());
          }
        });
  }

  /** The worst domain, if the error bound still exceeds the integral. */
  Optional<IntegrationDomain> unresolved() {
    return errorBound > integral
        ? leaves.stream()
            .max(Comparator.comparingDouble(Leaf::errorBound))
            .map(leaf -> domains.get(leaf.domain))
        : Optional.empty();
  }

  /** Halves at most {@code most} patches with above half the mean bound, and returns how many. */
  private int halveTheWorst(int most) {
    double mean = errorBound / leaves.stream().filter(leaf -> leaf.errorBound > 0).count();
    List<Leaf> next = new ArrayList<>();
    List<Leaf> worst = new ArrayList<>();
    leaves.forEach(
        leaf -> (leaf.errorBound > 0 && leaf.errorBound >= mean / 2 ? worst : next).add(leaf));
    worst.sort(Comparator.comparingDouble(leaf -> -leaf.errorBound));
    int count = Math.max(0, Math.min(most, worst.size()));
    next.addAll(worst.subList(count, worst.size()));
    workers.mapRanges(count, 1, (k, end) -> halves(worst.get(k))).forEach(next::addAll);
    leaves = next;
    return count;
  }

  /** Halves a patch across its longest axis, unless another lowers the bound by a fifth more. */
  private List<Leaf> halves(Leaf leaf) {
    int longest = leaf.patch.longestAxis();
    List<Leaf> best = List.of(new Leaf(leaf.domain, leaf.patch, 0, leaf.integral, true));
    double least = Double.POSITIVE_INFINITY;
    for (int k = 0; k < leaf.patch.dimension() && least > 0; k++) {
      int axis = (longest + k) % leaf.patch.dimension();
      if (leaf.patch.share(axis) > THINNEST) {
        List<Leaf> two =
            leaf.patch.halves(axis).stream().map(half -> leaf(leaf.domain, half, true)).toList();
        double left = two.get(0).errorBound + two.get(1).errorBound;
        if (left < 0.8 * least) {
          least = left;
          best = two;
        }
      }
    }
    return best;
  }

  private Leaf leaf(int index, QuadraturePatch patch, boolean halved) {
    IntegrationDomain domain = domains.get(index);
    Quadrature hull = patch.hull();
    Quadrature middle = patch.middle();
    Range[] ranges = domain.field().range(domain.cell(), domain.variables(hull), reach);
    double hidden = 0;
    double lowerBound = 0;
    double seen = 0;
    for (Range range : ranges) {
      hidden = Math.max(hidden, range.hidden());
      lowerBound = Math.max(lowerBound, range.smallest());
      seen = Math.max(seen, range.hidden() == 0 ? range.largest() / 2 : range.smallest());
    }
    if (hidden == Double.POSITIVE_INFINITY) {
      double[][] x = domain.variables(Quadrature.join(List.of(hull, middle)));
      hidden =
          UNBOUNDED
              * Arrays.stream(domain.field().values(domain.cell(), x))
                  .flatMapToDouble(Arrays::stream)
                  .filter(Double::isFinite)
                  .map(Math::abs)
                  .max()
                  .orElse(0);
    }
    if (relative) {
      hidden = hidden == 0 ? 0 : lowerBound == 0 ? UNBOUNDED : hidden / lowerBound;
    }
    return new Leaf(
        index, patch, hidden * middle.measure(), (relative ? 1 : seen) * middle.measure(), halved);
  }
}
