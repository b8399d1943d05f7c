package org.qtdg.dg;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.qtdg.base.Ranks;
import org.qtdg.base.Workers;
import org.qtdg.expr.Horner;
import org.qtdg.expr.Monomials;
import org.qtdg.geometry.Frame;
import org.qtdg.geometry.Points;
import org.qtdg.geometry.Quadrature;
import org.qtdg.linalg.batch.Batcher;
import org.qtdg.linalg.batch.Interleaving;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Mesh;
import org.qtdg.polynomial.Substitution;
import org.qtdg.problem.Problem;
import org.qtdg.space.FrameBatch;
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

  /** The cells that this process owns. It also knows the solution on their neighbours. */
  public Ranks.Share owned() {
    return owned;
  }

  /**
   * The results for consecutive ranges of the owned cells, which do not depend on the number of
   * threads.
   */
  public <T> List<T> mapCells(Workers workers, BiFunction<Integer, Integer, T> body) {
    return workers.mapRanges(
        owned.size(),
        rangeLength(owned.size()),
        (from, to) -> body.apply(owned.first() + from, owned.first() + to));
  }

  /** The same for the faces of the owned cells that are on the outline or in a group. */
  public <T> List<T> mapMeasuredFaces(Workers workers, Function<List<Face>, T> body) {
    List<Face> faces =
        problem.measuredFaces().stream().filter(face -> owned.holds(face.cell())).toList();
    return workers.mapRanges(
        faces.size(), rangeLength(faces.size()), (from, to) -> body.apply(faces.subList(from, to)));
  }

  /**
   * A range fills several batches, but a small mesh is still cut into about 32 for the threads to
   * share.
   */
  static int rangeLength(int count) {
    return Math.max(Batcher.LANES / 4, Math.min(8 * Batcher.LANES, count / 32));
  }

  public double[] values(int cell, double[][] x) {
    return new Horner(monomials, frames.get(cell).toLocal(x)).values(polynomial(cell));
  }

  /** The values in several cells, each at its own points. */
  public double[][] values(int count, IntUnaryOperator cellOf, IntFunction<double[][]> pointsOf) {
    double[][][] x = new double[count][][];
    double[][] values = new double[count][];
    Batcher<Integer> batcher =
        new Batcher<>(
            items -> {
              int[] cells = new int[items.size()];
              Arrays.setAll(cells, lane -> cellOf.applyAsInt(items.get(lane)));
              double[] all =
                  at(cells, Interleaving.mergeAll(cells.length, lane -> x[items.get(lane)]))
                      .values();
              for (int lane = 0; lane < cells.length; lane++) {
                values[items.get(lane)] = Interleaving.lane(all, lane, cells.length);
              }
            });
    for (int k = 0; k < count; k++) {
      x[k] = pointsOf.apply(k);
      batcher.add(k, x[k][0].length, (long) CellRules.ARRAYS * x[k][0].length);
    }
    batcher.finish();
    return values;
  }

  /** The solution at the interleaved points of some cells. */
  public SolutionBatch at(int[] cells, double[][] x) {
    return at(cells, frames.of(cells), x);
  }

  private SolutionBatch at(int[] cells, FrameBatch own, double[][] x) {
    int size = monomials.size();
    double[] interleaved = new double[size * cells.length];
    for (int lane = 0; lane < cells.length; lane++) {
      for (int a = 0, first = cells[lane] * size; a < size; a++) {
        interleaved[a * cells.length + lane] = polynomials[first + a];
      }
    }
    return new SolutionBatch(monomials, own, x, interleaved);
  }

  public Values withGradient(int cell, double[][] x) {
    Frame frame = frames.get(cell);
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

  /** The function with other coefficients. It keeps the values of {@link #absorbed}. */
  public Solution with(double[] coefficients) {
    return new Solution(
        velocity, method, owned, withoutSeries, frames, coefficients, absorbed, traceConstants);
  }

  /** The same function as the solution of another problem, with the same fluxes. */
  public Solution on(DiscreteVelocity other) {
    return new Solution(
        other, method, owned, withoutSeries, frames, polynomials, absorbed, traceConstants);
  }

  Frame frame(int cell) {
    return frames.get(cell);
  }

  private double[] polynomial(int cell) {
    return Arrays.copyOfRange(polynomials, cell * monomials.size(), (cell + 1) * monomials.size());
  }

  /** The second derivatives, as {@code [axis][axis][point]}. */
  public double[][][] hessian(int cell, double[][] x) {
    SolutionBatch u = at(new int[] {cell}, x);
    return IntStream.range(0, x.length)
        .mapToObj(i -> u.derivative(i).gradient())
        .toArray(double[][][]::new);
  }

  /** The integral of sigma u - f over a cell, by the rule of the assembly. */
  public double absorbed(int cell) {
    return absorbed[cell];
  }

  /** The solution u and K grad u . n on some faces, from within their cells. */
  record Trace(FaceBatch batch, double[] u, double[] diffusive) {}

  /**
   * The numerical flux out of a cell at the points of any rule on a face, for a problem without a
   * velocity.
   */
  public double[] flux(Face face, Quadrature rule) {
    FaceTraces traces = FaceTraces.of(this, face, rule);
    return traces.evaluate(traces.numericalFlux().flux());
  }

  /** Without {@code withGradient}, K grad u . n is left 0. */
  Trace trace(List<FaceBatch.Sample> faces, boolean withGradient) {
    FaceBatch batch = FaceBatch.of(faces, velocity, frames, traceConstants);
    Quadrature rule = batch.rule();
    SolutionBatch u = at(batch.cells(), batch.frames(), rule.x());
    return new Trace(
        batch,
        u.values(),
        withGradient
            ? rule.normalPart(batch.coefficients().diffuse(u.gradient()))
            : new double[rule.size()]);
  }
}
