package org.qtdg.dg;

import java.util.Arrays;
import java.util.Set;
import java.util.stream.IntStream;
import org.qtdg.base.Ranks;
import org.qtdg.expr.Horner;
import org.qtdg.expr.Monomials;
import org.qtdg.geometry.Frame;
import org.qtdg.geometry.Points;
import org.qtdg.geometry.Quadrature;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Mesh;
import org.qtdg.polynomial.Substitution;
import org.qtdg.problem.Coefficients;
import org.qtdg.problem.Problem;
import org.qtdg.space.FrameTable;
import org.qtdg.velocity.DiscreteVelocity;

/**
 * The discrete solution: a polynomial on each cell. Points are in the mesh's own coordinates, as
 * {@code [axis][point]}.
 */
public final class Solution {
  /** The solution at some points, with its gradient as {@code [axis][point]}. */
  public record Values(double[] u, double[][] gradient) {}

  private final DiscreteVelocity velocity;
  private final Problem problem;
  private final Set<Integer> withoutSeries;
  private final Method method;
  private final Monomials monomials;
  private final Ranks.Share owned;
  private final FrameTable frames;
  private final double[] polynomials;
  private final double[] absorbed;
  private final double[] traceConstants;

  Solution(
      DiscreteVelocity velocity,
      Method method,
      Ranks.Share owned,
      Set<Integer> withoutSeries,
      FrameTable frames,
      double[] polynomials,
      double[] absorbed,
      double[] traceConstants) {
    this.velocity = velocity;
    this.withoutSeries = withoutSeries;
    problem = velocity.problem();
    this.method = method;
    this.owned = owned;
    this.frames = frames;
    this.polynomials = polynomials;
    this.absorbed = absorbed;
    this.traceConstants = traceConstants;
    monomials = Monomials.of(problem.mesh().dimension(), method.degree());
  }

  public Problem problem() {
    return problem;
  }

  public DiscreteVelocity velocity() {
    return velocity;
  }

  /** The cells that took the moment constraints, since their data have no Taylor series. */
  public Set<Integer> withoutSeries() {
    return withoutSeries;
  }

  public Mesh mesh() {
    return problem.mesh();
  }

  public Method method() {
    return method;
  }

  /** The cells that this process answers for. It also knows the solution on their neighbours. */
  public Ranks.Share owned() {
    return owned;
  }

  public double[] values(int cell, double[][] x) {
    return new Horner(monomials, frames.get(cell).toLocal(x)).values(polynomial(cell));
  }

  public Values withGradient(int cell, double[][] x) {
    Frame frame = frame(cell);
    double[][] local = new Horner(monomials, frame.toLocal(x)).valuesAndGradient(polynomial(cell));
    return new Values(local[0], frame.gradients(Points.range(local, 1, local.length)));
  }

  /** The Taylor coefficients of a cell's polynomial in any frame. */
  public double[] series(int cell, Frame frame, Monomials wanted) {
    return Substitution.of(polynomial(cell), monomials, frames.get(cell), frame, wanted);
  }

  /** The monomial coefficients of all cells, one cell after another. They must not be changed. */
  public double[] coefficients() {
    return polynomials;
  }

  /** The function with these coefficients. What it absorbs is taken to be the same. */
  public Solution with(double[] coefficients) {
    return new Solution(
        velocity, method, owned, withoutSeries, frames, coefficients, absorbed, traceConstants);
  }

  /** The scheme's flux on a face, given the traces on both its sides. */
  NumericalFlux numericalFlux(Face face, Trace own, Trace other) {
    return NumericalFlux.of(problem, method, face, own.rule, own.side, other.side);
  }

  private double[] polynomial(int cell) {
    return Arrays.copyOfRange(polynomials, cell * monomials.size(), (cell + 1) * monomials.size());
  }

  Frame frame(int cell) {
    return frames.get(cell);
  }

  /** The second derivatives, as {@code [axis][axis][point]}. */
  public double[][][] hessian(int cell, double[][] x) {
    Frame frame = frames.get(cell);
    Horner horner = new Horner(Monomials.of(x.length, method.degree() - 1), frame.toLocal(x));
    double[] polynomial = polynomial(cell);
    double[][][] hessian = new double[x.length][][];
    for (int i = 0; i < x.length; i++) {
      double[] slope = new double[monomials.size(method.degree() - 1)];
      for (int k = 0; k < x.length; k++) {
        int[] raised = monomials.products(monomials.linear(k));
        for (int a = 0; a < slope.length; a++) {
          slope[a] +=
              frame.rows()[k][i] * monomials.exponents(k)[raised[a]] * polynomial[raised[a]];
        }
      }
      hessian[i] = frame.gradients(Points.range(horner.valuesAndGradient(slope), 1, x.length + 1));
    }
    return hessian;
  }

  /** The integral of sigma u - f over a cell, by the rule of the assembly. */
  public double absorbed(int cell) {
    return absorbed[cell];
  }

  /** The solution on a face from within its cell, with K grad u . n. */
  record Trace(Quadrature rule, FaceSide side, double[] u, double[] diffusive) {}

  /**
   * The scheme's flux out of a cell at the points of any rule on a face, for a problem without a
   * velocity.
   */
  public double[] flux(Face face, Quadrature rule) {
    Trace own = trace(face, rule);
    Trace other =
        face.isBoundary()
            ? own
            : trace(
                mesh().twin(face),
                Mesh.fromTwin(
                    mesh().twin(face),
                    new Quadrature(
                        rule.x(),
                        rule.weights(),
                        Arrays.stream(rule.normals())
                            .map(double[]::clone)
                            .toArray(double[][]::new))));
    NumericalFlux.Form flux = numericalFlux(face, own, other).flux();
    return IntStream.range(0, rule.size()).mapToDouble(q -> flux.at(q, own, other)).toArray();
  }

  Trace trace(Face face) {
    return trace(face, problem.rules().of(face, method.degree()));
  }

  private Trace trace(Face face, Quadrature rule) {
    Coefficients c = problem.material(face.cell()).onSides(face.cell(), rule.x(), face.element());
    Values values = withGradient(face.cell(), rule.x());
    return new Trace(
        rule,
        FaceSide.of(
            rule,
            c,
            velocity.across(face, rule, c),
            frame(face.cell()).push(rule.normals()),
            traceConstants[face.cell()]),
        values.u,
        rule.normalPart(c.diffuse(values.gradient)));
  }
}
