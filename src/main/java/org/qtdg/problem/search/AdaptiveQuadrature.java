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
 * Halves patches until one datum can hide nothing of weight in them. A patch's doubt is its measure
 * times what interval arithmetic says may be hidden in it. The worst go first, wherever they are.
 */
final class AdaptiveQuadrature {
  /** The doubt that may remain, as a share of the integral. */
  private static final double TOLERANCE = 1e-9;

  /**
   * Along a jump the doubt falls only as fast as the patches grow in number, while their errors
   * mostly cancel. So there is a budget of halvings, and some more for each doubtful site.
   */
  private static final int BUDGET = 3000;

  private static final int BUDGET_PER_PATCH = 6;
  private static final int BATCH = 64;

  /** While the doubt outweighs all that was found, the budget is so many times larger. */
  private static final int EXTRA_BUDGETS = 8;

  /** Coordinates have too few digits for thinner patches. */
  private static final double THINNEST = 1e-12;

  /** An unbounded datum is taken to hide so many times what is seen of it. */
  private static final double UNBOUNDED = 1e3;

  /** {@code integral} is about the integral of the absolute value, without what is in doubt. */
  private record Leaf(
      int domain, QuadraturePatch patch, double errorBound, double integral, boolean halved) {}

  private final List<IntegrationDomain> domains;
  private final boolean relative;
  private final double reach;
  private final Workers workers;
  private List<Leaf> leaves = new ArrayList<>();
  private double integral;
  private double errorBound;

  /**
   * {@code relative} is for a datum that matters in proportion to its own least value, as K does.
   */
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
            domains.size(), 64, (from, to) -> areResolved(domains.subList(from, to), patches))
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

  /**
   * Whether nothing hides in some sites. Neighbouring cells are looked at together, and only then
   * in halves.
   */
  private boolean areResolved(
      List<IntegrationDomain> some, Function<IntegrationDomain, List<QuadraturePatch>> patches) {
    IntegrationDomain first = some.get(0);
    if (first.face() == null
        && some.size() <= BATCH
        && some.stream().allMatch(domain -> domain.field().equals(first.field()))
        && !first.field().dependsOnTheCell()) {
      double[][] nodes =
          Points.join(
              some.stream()
                  .flatMap(domain -> patches.apply(domain).stream())
                  .map(patch -> patch.element().nodes)
                  .toList());
      if (hidesNothing(first, some.size() > 2 ? box(nodes) : nodes)) {
        return true;
      }
    }
    return some.size() == 1
        ? patches.apply(first).stream()
            .allMatch(patch -> hidesNothing(first, first.variables(patch.hull())))
        : areResolved(some.subList(0, some.size() / 2), patches)
            && areResolved(some.subList(some.size() / 2, some.size()), patches);
  }

  private boolean hidesNothing(IntegrationDomain domain, double[][] hull) {
    return Arrays.stream(domain.field().range(domain.cell(), hull, reach))
        .allMatch(range -> range.hidden() == 0);
  }

  private static double[][] box(double[][] points) {
    double[][] bounds = Points.bounds(points);
    double[][] corners = Points.zeros(points.length, 1 << points.length);
    for (int k = 0; k < corners.length; k++) {
      for (int corner = 0; corner < corners[k].length; corner++) {
        corners[k][corner] = bounds[(corner >> k) & 1][k];
      }
    }
    return corners;
  }

  /** The patches of each site that was divided. */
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

  /** The worst site, if more may still be hidden than was found. */
  Optional<IntegrationDomain> unresolved() {
    return errorBound > integral
        ? leaves.stream()
            .max(Comparator.comparingDouble(Leaf::errorBound))
            .map(leaf -> domains.get(leaf.domain))
        : Optional.empty();
  }

  /** Halves those above the mean, up to so many, and returns their number. */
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

  /** Across the longest axis, unless another clears clearly more. */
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
