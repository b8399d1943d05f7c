package org.qtdg.dg;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.qtdg.geometry.Quadrature;
import org.qtdg.linalg.batch.Batcher;
import org.qtdg.mesh.Face;
import org.qtdg.model.BoundaryLaw;
import org.qtdg.model.InterfaceLaw;
import org.qtdg.problem.Problem;

/**
 * The solution on both sides of some faces of one kind, with a lane for each. On the boundary both
 * sides are the same.
 */
record FaceTraces(Solution solution, Solution.Trace own, Solution.Trace other) {
  /**
   * Puts some faces into batches. A face with rough data is alone in its batch.
   *
   * @param forFluxOnly whether to leave out the gradient where a condition gives the flux
   */
  static void forEach(
      Solution solution, List<Face> faces, boolean forFluxOnly, Consumer<FaceTraces> action) {
    Problem problem = solution.problem();
    Batcher<List<FaceBatch.Sample>> batcher =
        new Batcher<>(batch -> action.accept(of(solution, batch, forFluxOnly)));
    for (Face face : faces) {
      Quadrature rule = problem.rules().of(face, solution.method().degree());
      // A held region supplies whatever a flux condition on its outside takes.
      BoundaryLaw stated =
          forFluxOnly && face.isBoundary() && problem.isHeld(face.cell())
              ? problem.condition(face).law(face, rule)
              : null;
      List<FaceBatch.Sample> sides =
          stated == null || stated.holdsValue()
              ? sides(problem, face, rule)
              : List.of(new FaceBatch.Sample(face, rule, stated, null, null));
      batcher.add(
          sides,
          face.isBoundary()
              ? sides.get(0).kind(problem)
              : List.of(sides.get(0).kind(problem), sides.get(1).kind(problem)),
          problem.rules().isComposite(face)
              ? Long.MAX_VALUE
              : (long) CellRules.ARRAYS * rule.size());
    }
    batcher.finish();
  }

  /** One face, at the points of any rule. */
  static FaceTraces of(Solution solution, Face face, Quadrature rule) {
    return of(solution, List.of(sides(solution.problem(), face, rule)), true);
  }

  private static List<FaceBatch.Sample> sides(Problem problem, Face face, Quadrature rule) {
    FaceBatch.Sample own = FaceBatch.Sample.of(problem, face, rule);
    return face.isBoundary() ? List.of(own) : List.of(own, own.twin(problem));
  }

  private static FaceTraces of(
      Solution solution, List<List<FaceBatch.Sample>> faces, boolean forFluxOnly) {
    BoundaryLaw law = faces.get(0).get(0).boundary();
    boolean withGradient = !forFluxOnly || law == null || law.holdsValue();
    Solution.Trace[] traces = new Solution.Trace[faces.get(0).size()];
    for (int side = 0; side < traces.length; side++) {
      traces[side] = solution.trace(FaceBatch.onSide(faces, side), withGradient);
    }
    return new FaceTraces(solution, traces[0], traces[traces.length - 1]);
  }

  /** The faces as their own cells see them, and then as the neighbours do, if there are any. */
  List<FaceTraces> fromEachSide() {
    return sample(0).face().isBoundary()
        ? List.of(this)
        : List.of(this, new FaceTraces(solution, /* own= */ other, /* other= */ own));
  }

  FaceBatch.Sample sample(int lane) {
    return own.batch().faces().get(lane);
  }

  int[] cells() {
    return own.batch().cells();
  }

  NumericalFlux numericalFlux() {
    return own.batch().flux(other.batch(), solution.problem(), solution.method());
  }

  /** The values of a part of the numerical flux. */
  double[] evaluate(NumericalFlux.Form form) {
    double[] values = new double[own.u().length];
    for (int q = 0; q < values.length; q++) {
      values[q] = form.at(q, own, other);
    }
    return values;
  }

  /** Interleaves some data of the faces' boundary conditions. */
  double[] ofBoundary(Function<BoundaryLaw, double[]> data) {
    return own.batch().merge(face -> data.apply(requireNonNull(face.boundary())));
  }

  /** Interleaves some data of the faces' interface conditions. */
  double[] ofInterface(Function<InterfaceLaw, double[]> data) {
    return own.batch().merge(face -> data.apply(requireNonNull(face.joint())));
  }
}
