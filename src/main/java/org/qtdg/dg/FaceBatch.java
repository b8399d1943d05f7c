package org.qtdg.dg;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.qtdg.expr.Monomials;
import org.qtdg.geometry.Quadrature;
import org.qtdg.linalg.batch.Interleaving;
import org.qtdg.linalg.batch.MatrixBatch;
import org.qtdg.mesh.Element;
import org.qtdg.mesh.Face;
import org.qtdg.model.BoundaryLaw;
import org.qtdg.model.InterfaceLaw;
import org.qtdg.model.Term;
import org.qtdg.polynomial.MonomialTable;
import org.qtdg.problem.Coefficients;
import org.qtdg.problem.InterfaceCondition;
import org.qtdg.problem.Problem;
import org.qtdg.space.BatchSampling;
import org.qtdg.space.FrameBatch;
import org.qtdg.space.FrameTable;
import org.qtdg.velocity.DiscreteVelocity;

/**
 * One side of some faces of one kind, with a lane for each face.
 *
 * @param rule the interleaved rules of the faces
 * @param coefficients K and beta at their points. On flat faces with constant data, they and the
 *     {@code side} may be given at the first point alone
 */
record FaceBatch(
    List<Sample> faces,
    int[] cells,
    FaceSide side,
    FrameBatch frames,
    Quadrature rule,
    Coefficients coefficients) {

  /**
   * A face as one of its cells sees it, with its rule and the law or the periodic jump that holds
   * on it, if any.
   */
  record Sample(
      Face face,
      Quadrature rule,
      @Nullable BoundaryLaw boundary,
      @Nullable InterfaceLaw joint,
      double @Nullable [] jump) {
    static Sample of(Problem problem, Face face, Quadrature rule) {
      BoundaryLaw law = problem.law(face, rule);
      InterfaceCondition joint = law == null ? problem.joint(face) : null;
      return new Sample(
          face, rule, law, joint == null ? null : joint.law(face, rule), problem.jump(face, rule));
    }

    /** The same face as the neighbour sees it. */
    Sample twin(Problem problem) {
      return of(problem, problem.mesh().twin(face), problem.mesh().onTwin(face, rule));
    }

    /** Faces of an equal kind can share a batch. */
    Kind kind(Problem problem) {
      return new Kind(
          rule.size(),
          problem.material(face.cell()).formula(Term.DIFFUSION).size(),
          boundary == null ? null : boundary.subject(),
          joint != null,
          jump != null);
    }
  }

  record Kind(
      int points,
      int entriesOfK,
      BoundaryLaw.@Nullable Subject subject,
      boolean isJoint,
      boolean jumps) {}

  static FaceBatch of(
      List<Sample> faces, DiscreteVelocity velocity, FrameTable table, double[] traceConstants) {
    int lanes = faces.size();
    int[] cells = new int[lanes];
    double[] constants = new double[lanes];
    for (int lane = 0; lane < lanes; lane++) {
      cells[lane] = faces.get(lane).face.cell();
      constants[lane] = traceConstants[cells[lane]];
    }
    Quadrature rule = BatchSampling.interleave(lanes, lane -> faces.get(lane).rule);
    Coefficients c =
        BatchSampling.onFaces(
            velocity.problem(), cells, lane -> faces.get(lane).face.element(), rule.x());
    double[] across = rule.normalPart(c.velocity());
    for (int lane = 0; lane < lanes && velocity.isCorrected(); lane++) {
      Sample own = faces.get(lane);
      Interleaving.put(
          velocity.corrected(
              List.of(own.face), List.of(own.rule), Interleaving.lane(across, lane, lanes)),
          across,
          lane,
          lanes);
    }
    FrameBatch frames = table.of(cells);
    return new FaceBatch(
        faces, cells, FaceSide.of(rule, c, across, frames, constants), frames, rule, c);
  }

  /**
   * One side of some flat faces within a region, on which no law holds and beta . n is that of the
   * formula.
   *
   * @param faces a view, since few of the samples are ever asked for
   */
  static FaceBatch ofPlain(
      List<Sample> faces,
      IntFunction<Element> elementOfLane,
      int[] cells,
      Quadrature rule,
      Problem problem,
      FrameTable table,
      double[] traceConstants) {
    double[] constants = new double[cells.length];
    Arrays.setAll(constants, lane -> traceConstants[cells[lane]]);
    Quadrature samples = problem.material(cells[0]).isUniform() ? rule.first(cells.length) : rule;
    Coefficients c = BatchSampling.onFaces(problem, cells, elementOfLane, samples.x());
    FrameBatch frames = table.of(cells);
    return new FaceBatch(
        faces,
        cells,
        FaceSide.of(samples, c, samples.normalPart(c.velocity()), frames, constants),
        frames,
        rule,
        c);
  }

  /** One side of each of some faces, which are given as lists of their sides. */
  static List<Sample> onSide(List<List<Sample>> faces, int side) {
    List<Sample> samples = new ArrayList<>(faces.size());
    for (List<Sample> face : faces) {
      samples.add(face.get(side));
    }
    return samples;
  }

  /** The trace of the cells' monomials, as in {@link FaceTerms}. */
  MatrixBatch traceOf(Monomials monomials) {
    MatrixBatch xi = frames.toLocal(rule.x());
    MatrixBatch values = MonomialTable.values(monomials, xi);
    double[][] normals = (side.size() < rule.size() ? rule.first(side.size()) : rule).normals();
    MatrixBatch conormals = frames.push(coefficients.diffuse(normals)).spread(xi.columns);
    return values.beside(MonomialTable.derivatives(monomials, xi, values, conormals));
  }

  /** The flux out of this side. On the boundary, {@code other} is not looked at. */
  NumericalFlux flux(FaceBatch other, Problem problem, Method method) {
    NumericalFlux flux = withoutSources(other, problem, method);
    return problem.mesh().dimension() == 1
        ? flux.beyond(pointSources(problem), other.pointSources(problem))
        : flux;
  }

  /**
   * What the cells' point sources supply on these faces, per area. Only in one dimension, where a
   * face is a point, is that finite. An injecting well spreads the sources over its cell.
   */
  double[] pointSources(Problem problem) {
    double[] supply = new double[side.size()];
    for (int lane = 0; problem.mesh().dimension() == 1 && lane < supply.length; lane++) {
      if (side.weights()[lane] > 0 && problem.velocities().wells(cells[lane]) <= 0) {
        supply[lane] = problem.points().on(faces.get(lane).face) / side.weights()[lane];
      }
    }
    return supply;
  }

  private NumericalFlux withoutSources(FaceBatch other, Problem problem, Method method) {
    Penalty penalty =
        Penalty.on(cells.length, lane -> faces.get(lane).face, problem.mesh(), method);
    Sample any = faces.get(0);
    BoundaryLaw first = any.boundary;
    if (first != null) {
      return NumericalFlux.boundary(
          side,
          new BoundaryLaw(
              first.subject(),
              merge(face -> requireNonNull(face.boundary).coefficient()),
              merge(face -> requireNonNull(face.boundary).datum())),
          penalty);
    }
    InterfaceLaw joint =
        any.joint == null
            ? null
            : new InterfaceLaw(
                merge(face -> requireNonNull(face.joint).resistance()),
                merge(face -> requireNonNull(face.joint).own()),
                merge(face -> requireNonNull(face.joint).other()),
                merge(face -> requireNonNull(face.joint).offset()),
                merge(face -> requireNonNull(face.joint).source()),
                merge(face -> requireNonNull(face.joint).intercept()),
                merge(face -> requireNonNull(face.joint).ownSlope()),
                merge(face -> requireNonNull(face.joint).otherSlope()));
    NumericalFlux flux =
        NumericalFlux.interior(
            side, other.side, joint, problem.model().options().advection(), penalty);
    return any.jump == null ? flux : flux.shifted(jumps());
  }

  /** The periodic jumps, on faces that have them. */
  double[] jumps() {
    return merge(face -> requireNonNull(face.jump));
  }

  /** Interleaves some data of the faces. */
  double[] merge(Function<Sample, double[]> values) {
    return Interleaving.merge(cells.length, lane -> values.apply(faces.get(lane)));
  }
}
