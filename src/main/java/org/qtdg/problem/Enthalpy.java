package org.qtdg.problem;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;
import org.qtdg.base.InputException;
import org.qtdg.base.Text;
import org.qtdg.expr.Breakpoints;
import org.qtdg.expr.Expr;
import org.qtdg.expr.TimeFunction;
import org.qtdg.field.Field;
import org.qtdg.geometry.Points;
import org.qtdg.model.Term;

/**
 * The stored amount H of one material, whose derivative in u is the capacity. It is thread-safe.
 *
 * <p>The axis of u is cut into blocks at 0 and at the powers of 2. Each block is cut into panels
 * when it is first met, so that no result depends on the order of the calls.
 */
public final class Enthalpy {
  private static final GaussIntegrator FOR_CUBICS = gauss(2);
  private static final GaussIntegrator FOR_PANELS = gauss(12);

  /** Within {@link #SHORT} of a panel, this rule is as good as the long one is on all of it. */
  private static final GaussIntegrator FOR_SHORT = gauss(4);

  private static final double SHORT = 1.0 / 32;

  private final Material material;

  /** The capacity with t in the place of u, since t is the variable of {@link Breakpoints}. */
  private final Expr formula;

  private final TimeFunction function;
  private final int[] inputs;
  private final Field inputValues;
  private final Map<Double, NavigableMap<Double, CapacityPanel>> blocks = new ConcurrentHashMap<>();

  /** The part of one point's integral that lies in one panel. */
  private record Stretch(int point, double from, double to) {}

  private Enthalpy(Material material) {
    this.material = material;
    formula = material.formula(Term.CAPACITY).stream().findFirst().orElse(Expr.ZERO).at(Expr.T);
    function = TimeFunction.of(formula);
    inputs = function.inputs();
    inputValues = material.formulas.field(Arrays.stream(inputs).mapToObj(Expr::variable).toList());
  }

  public static Enthalpy of(Material material) {
    return new Enthalpy(material);
  }

  private static GaussIntegrator gauss(int points) {
    return new GaussIntegratorFactory().legendre(points, 0, 1);
  }

  /** Whether the capacity depends on u. */
  public boolean dependsOnU() {
    return formula.usesTime();
  }

  /** Whether the capacity uses data, so that the points of a call must lie in its cell. */
  public boolean dependsOnTheCell() {
    return inputs.length > 0;
  }

  /** The capacity at points, each with its own u. */
  public double[] capacity(int cell, double[][] x, double[] u) {
    return checked(function, places(cell, x), u);
  }

  /** The integral of the capacity over u at each point. It is NaN where a limit is not finite. */
  public double[] rise(int cell, double[][] x, double[] from, double[] to) {
    if (!dependsOnU()) {
      double[] rise = capacity(cell, x, to);
      Arrays.setAll(rise, q -> rise[q] * (to[q] - from[q]));
      return rise;
    }
    double[] rise = new double[from.length];
    IdentityHashMap<CapacityPanel, List<Stretch>> stretches = new IdentityHashMap<>();
    for (int q = 0; q < rise.length; q++) {
      double high = Math.max(from[q], to[q]);
      if (!(Math.abs(from[q]) + Math.abs(to[q]) < Material.HUGE)) {
        rise[q] = Double.NaN;
        continue;
      }
      for (double u = Math.min(from[q], to[q]); u < high; ) {
        CapacityPanel panel = panelAbove(u);
        Stretch stretch = new Stretch(q, u, Math.min(high, panel.to()));
        stretches.computeIfAbsent(panel, key -> new ArrayList<>()).add(stretch);
        u = stretch.to;
      }
    }
    double[][] places = places(cell, x);
    stretches.keySet().stream()
        .sorted(Comparator.comparingDouble(CapacityPanel::from))
        .forEachOrdered(panel -> add(panel, requireNonNull(stretches.get(panel)), places, rise));
    Arrays.setAll(rise, q -> to[q] < from[q] ? -rise[q] : rise[q]);
    return rise;
  }

  /** The coordinates and the data, each at the index of its variable. */
  private double[][] places(int cell, double[][] x) {
    if (inputs.length == 0) {
      return x;
    }
    double[][] places = Arrays.copyOf(x, 1 + Arrays.stream(inputs).max().orElseThrow());
    Arrays.fill(places, x.length, places.length, new double[x[0].length]);
    double[][] values = inputValues.values(cell, x);
    for (int k = 0; k < inputs.length; k++) {
      places[inputs[k]] = values[k];
    }
    return places;
  }

  /** The panel that holds the values just above u. */
  private CapacityPanel panelAbove(double u) {
    double power = Math.scalb(1.0, Math.getExponent(u < 0 ? Math.nextUp(u) : u));
    double start = u < 0 ? -Math.max(1, 2 * power) : u < 1 ? 0 : power;
    return requireNonNull(blocks.computeIfAbsent(start, this::block).floorEntry(u + 0.0))
        .getValue();
  }

  private NavigableMap<Double, CapacityPanel> block(double start) {
    double end = start == -1 ? 0 : start < 0 ? start / 2 : Math.max(1, 2 * start);
    NavigableMap<Double, CapacityPanel> panels = new TreeMap<>();
    cover(formula, start, end).forEach(panel -> panels.put(panel.from(), panel));
    return panels;
  }

  private List<CapacityPanel> cover(Expr capacity, double from, double to) {
    return CapacityPanel.cover(
        capacity,
        from,
        to,
        () ->
            mistake(
                "has more than "
                    + Breakpoints.LIMIT
                    + " steps or waves between u = "
                    + Text.number(from)
                    + " and "
                    + Text.number(to)
                    + ". Give their mean, or limit them with if(...) to the values that occur."));
  }

  /** Adds integrals in a panel. A point with breakpoints of its own gets panels of its own. */
  private void add(CapacityPanel panel, List<Stretch> stretches, double[][] places, double[] sums) {
    List<Stretch> smooth = new ArrayList<>();
    for (Stretch s : stretches) {
      if (panel.separable() || panel.isSmooth(Points.column(places, s.point), s.from, s.to)) {
        smooth.add(s);
        continue;
      }
      List<Expr> place =
          Arrays.stream(Points.column(places, s.point)).mapToObj(Expr::constant).toList();
      for (CapacityPanel own : cover(panel.formula().substitute(place), s.from, s.to)) {
        integrate(own, List.of(new Stretch(s.point, own.from(), own.to())), places, sums);
      }
    }
    integrate(panel, smooth, places, sums);
  }

  private void integrate(
      CapacityPanel panel, List<Stretch> stretches, double[][] places, double[] sums) {
    double shortLength = panel.separable() ? SHORT * (panel.to() - panel.from()) : 0;
    GaussIntegrator rule =
        panel.cubic()
            ? FOR_CUBICS
            : stretches.stream().allMatch(s -> s.to - s.from <= shortLength)
                ? FOR_SHORT
                : FOR_PANELS;
    int n = rule.getNumberOfPoints();
    int[] points = new int[n * stretches.size()];
    double[] u = new double[points.length];
    for (int i = 0; i < u.length; i++) {
      Stretch s = stretches.get(i / n);
      points[i] = s.point;
      u[i] = s.from + (s.to - s.from) * rule.getPoint(i % n);
    }
    double[] c = checked(panel.function(), Points.select(places, points), u);
    for (int i = 0; i < u.length; i++) {
      Stretch s = stretches.get(i / n);
      sums[s.point] += (s.to - s.from) * rule.getWeight(i % n) * c[i];
    }
  }

  private double[] checked(TimeFunction capacity, double[][] places, double[] u) {
    double[] c = capacity.values(places, u)[0];
    for (int q = 0; q < c.length; q++) {
      // A u that is not finite is a failure of the iteration, and no fault of the formula.
      if (!(c[q] >= 0 && c[q] < Double.POSITIVE_INFINITY) && Double.isFinite(u[q])) {
        throw mistake(
            "is "
                + (Double.isFinite(c[q]) ? Text.number(c[q]) : Double.toString(c[q]))
                + " for u = "
                + Text.number(u[q])
                + " at "
                + material.embedding.describe(
                    Points.range(places, 0, material.embedding.dimension()), q)
                + ", but the capacity must be finite and not negative. Check it, or bound it with max(...) or if(...).");
      }
    }
    return c;
  }

  private InputException mistake(String message) {
    return material.place(Term.CAPACITY).mistake(message);
  }
}
