package org.qtdg.dg;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.qtdg.base.Workers;
import org.qtdg.field.Input;
import org.qtdg.geometry.Quadrature;
import org.qtdg.linalg.Matrix;
import org.qtdg.linalg.Vectors;
import org.qtdg.linalg.batch.MatrixBatch;
import org.qtdg.mesh.Face;
import org.qtdg.polynomial.MonomialTable;
import org.qtdg.problem.Iterate;
import org.qtdg.problem.Material;
import org.qtdg.problem.MeanDiffusion;
import org.qtdg.problem.Problem;
import org.qtdg.space.DiscreteSpace;
import org.qtdg.space.FrameBatch;
import org.qtdg.velocity.DiscreteVelocity;

/**
 * What Newton's method adds to an operator whose K is taken at an iterate w: the advection of the
 * change in u with the velocity -K'(w) grad w. On a face each side's velocity has the weight that
 * its diffusive flux has, so none acts where the flux is given. Terms in the jumps of w are left
 * out, since far from the solution they can outweigh the penalty.
 */
public final class DiffusionTangent {
  private final DiscreteOperator operator;
  private final DiscreteSpace space;
  private final DiscreteVelocity velocity;
  private final Problem problem;
  private final Map<Integer, MeanDiffusion> means;

  private DiffusionTangent(DiscreteOperator operator, DiscreteVelocity velocity) {
    this.operator = operator;
    this.velocity = velocity;
    space = operator.space();
    problem = velocity.problem();
    means = problem.inputs().u() instanceof Iterate iterate ? iterate.means() : Map.of();
  }

  /** Adds it to an unsymmetric operator of this velocity's problem, before any solve. */
  public static void add(DiscreteOperator operator, DiscreteVelocity velocity, Workers workers) {
    DiffusionTangent tangent = new DiffusionTangent(operator, velocity);
    workers.forRanges(
        velocity.problem().mesh().cellCount(),
        16,
        (from, to) -> IntStream.range(from, to).forEach(tangent::addRow));
  }

  private void addRow(int cell) {
    int[] cells = {cell};
    MatrixBatch basis = space.functions(cells);
    Quadrature rule = problem.rules().of(cell, velocity.degree());
    FrameBatch frames = space.frames().of(cells);
    MatrixBatch xi = frames.toLocal(rule.x());
    MatrixBatch values = MonomialTable.values(space.monomials(), xi);
    double[][] weighted = fluxSlope(cell, rule);
    Arrays.setAll(weighted, k -> Vectors.product(weighted[k], rule.weights()));
    MatrixBatch slopes =
        MonomialTable.derivatives(space.monomials(), xi, values, frames.push(weighted));
    operator.addBlocks(basis.times(slopes).timesTransposed(trials(cell, rule)), cells, cells);
    for (Face face : problem.mesh().cell(cell).faces()) {
      FaceBatch.Sample sample =
          FaceBatch.Sample.of(problem, face, problem.rules().of(face, velocity.degree()));
      FaceBatch own = side(sample);
      FaceBatch other = sample.boundary() == null ? side(sample.twin(problem)) : own;
      NumericalFlux.Form flux = own.flux(other, problem, operator.method()).flux();
      MatrixBatch tests = scaled(functions(cell, own.rule().x()), own.rule().weights());
      addFace(tests, cells, own, flux.ownFlux());
      if (sample.boundary() == null) {
        addFace(tests, cells, other, flux.otherFlux());
      }
    }
  }

  /** Adds the change of one side's K grad w . n, which enters the flux with these factors. */
  private void addFace(MatrixBatch tests, int[] rows, FaceBatch side, double[] factors) {
    double[] slope = side.rule().normalPart(fluxSlope(side.cells()[0], side.rule()));
    operator.addBlocks(
        tests.timesTransposed(
            scaled(trials(side.cells()[0], side.rule()), Vectors.product(factors, slope))),
        rows,
        side.cells());
  }

  private FaceBatch side(FaceBatch.Sample sample) {
    return FaceBatch.of(List.of(sample), velocity, space.frames(), operator.traceConstants());
  }

  private MatrixBatch functions(int cell, double[][] x) {
    int[] cells = {cell};
    return space
        .functions(cells)
        .times(MonomialTable.values(space.monomials(), space.frames().of(cells).toLocal(x)));
  }

  /** The change in u that K follows at each point, for each basis function. */
  private MatrixBatch trials(int cell, Quadrature rule) {
    MeanDiffusion mean = means.get(cell);
    if (mean == null) {
      return functions(cell, rule.x());
    }
    Matrix slopes = new Matrix(2, rule.size());
    for (int q = 0; q < 2 * rule.size(); q++) {
      slopes.set(q % 2, q / 2, mean.slopes()[q % 2]);
    }
    return functions(cell, mean.ends()).times(MatrixBatch.repeat(1, slopes));
  }

  private static MatrixBatch scaled(MatrixBatch values, double[] factors) {
    return values.scaledColumns(
        MatrixBatch.ofRows(1, factors), values, MatrixBatch.ofRows(1, new double[factors.length]));
  }

  /** K'(w) grad w. Where K is a mean, it is K grad w, and the trials hold the derivative. */
  private double[][] fluxSlope(int cell, Quadrature rule) {
    Material material = problem.material(cell);
    Input w = problem.inputs().u();
    return means.containsKey(cell) && w instanceof Iterate iterate
        ? material
            .transportInside(cell, rule.x())
            .diffuse(iterate.unclamped().gradient(cell, rule.x()))
        : material.nonlinear().slopeTimes(cell, rule.x(), w.gradient(cell, rule.x()));
  }
}
