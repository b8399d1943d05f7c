package org.qtdg.problem;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qtdg.expr.Expr;
import org.qtdg.expr.Range;
import org.qtdg.field.Formula;
import org.qtdg.field.Input;
import org.qtdg.field.Inputs;
import org.qtdg.geometry.Points;
import org.qtdg.model.Term;

/** The terms of a material that depend on u, as functions of u and the place. */
public final class NonlinearTerms {
  private final Material material;
  private final Inputs inputs;
  private final int entries;
  private final boolean inDiffusion;

  /** The entries of K, and then the user's terms in u before they are linearised. */
  private final Formula stated;

  private final Formula slope;

  NonlinearTerms(Material material) {
    this.material = material;
    inputs = material.formulas.inputs;
    List<Expr> k = material.formula(Term.DIFFUSION);
    entries = k.size();
    inDiffusion = k.stream().anyMatch(Expr::usesU);
    stated =
        new Formula(
            Stream.concat(k.stream(), material.formulas.nonlinear().stream()).toList(), inputs);
    slope = new Formula(k.stream().map(Expr::slope).toList(), inputs);
  }

  /** Whether K depends on u. */
  public boolean inDiffusion() {
    return inDiffusion;
  }

  /** The derivative of K by u times the vectors v, at the u of the material's problem. */
  public double[][] slopeTimes(int cell, double[][] x, double[][] v) {
    return new Coefficients(slope.values(cell, x), new double[0][], new double[0], new double[0])
        .diffuse(v);
  }

  /**
   * K, or its trace if it is a tensor, for a value of u at each point. It is NaN where K is not
   * positive, or where a term has no value.
   */
  public double[] diffusion(int cell, double[][] x, double[] u) {
    double[][] values = values(cell, x, u);
    double[][] k = Points.range(values, 0, entries);
    double[] trace = new double[u.length];
    for (int q = 0; q < u.length; q++) {
      for (int i = 0; i < entries; i += inputs.dimension() + 1) {
        trace[q] += k[i][q];
      }
      boolean admissible = (!inDiffusion || material.isPositive(k, q)) && isFinite(values, q);
      trace[q] = admissible ? trace[q] : Double.NaN;
    }
    return trace;
  }

  private boolean isFinite(double[][] values, int q) {
    for (int i = entries; i < values.length; i++) {
      if (!(Math.abs(values[i][q]) < Material.HUGE)) {
        return false;
      }
    }
    return true;
  }

  private double[][] values(int cell, double[][] x, double[] u) {
    Input given =
        new Input() {
          @Override
          public double[] values(int at, double[][] points) {
            return u.clone();
          }

          @Override
          public double[][] gradient(int at, double[][] points) {
            return Points.zeros(points.length, u.length);
          }
        };
    return stated.with(inputs.with(0, given)).values(cell, x);
  }

  /** Whether no term has a pole at a point for any u between two values. */
  public boolean isBounded(int cell, double[][] point, double from, double to) {
    return isBounded(ranges(cell, point, from, to)) && hasValues(cell, point, from, to);
  }

  /** Whether interval arithmetic shows that all u between two values are admissible in a hull. */
  public boolean isSurelyAdmissible(int cell, double[][] corners, double from, double to) {
    Range[] ranges = ranges(cell, corners, from, to);
    int d = inputs.dimension();
    for (int i = 0; inDiffusion && i < entries; i += d + 1) {
      // By Gershgorin's theorem, a dominant diagonal makes K positive.
      double margin = ranges[i].low();
      for (int j = i - (i % d); entries > 1 && j < i - (i % d) + d; j++) {
        margin -= j == i ? 0 : ranges[j].largest();
      }
      if (!(margin > 0)) {
        return false;
      }
    }
    return isBounded(ranges) && hasValues(cell, corners, from, to);
  }

  /** Interval arithmetic passes over the part of a range where a root has no value. */
  private boolean hasValues(int cell, double[][] x, double from, double to) {
    int n = x[0].length;
    double[] u = new double[2 * n];
    Arrays.setAll(u, q -> q < n ? from : to);
    double[][] values = values(cell, Points.join(List.of(x, x)), u);
    return IntStream.range(0, u.length).allMatch(q -> isFinite(values, q));
  }

  private boolean isBounded(Range[] ranges) {
    return Arrays.stream(ranges, entries, ranges.length)
        .allMatch(range -> Double.isFinite(range.width()));
  }

  private Range[] ranges(int cell, double[][] corners, double from, double to) {
    return stated.with(inputs.with(0, new Input.Constant(to, from))).range(cell, corners, 1);
  }
}
