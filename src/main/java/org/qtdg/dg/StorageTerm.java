package org.qtdg.dg;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.qtdg.base.Workers;
import org.qtdg.geometry.Points;
import org.qtdg.geometry.Quadrature;
import org.qtdg.linalg.Matrix;
import org.qtdg.linalg.Vectors;
import org.qtdg.linalg.batch.Interleaving;
import org.qtdg.linalg.batch.MatrixBatch;
import org.qtdg.model.Term;
import org.qtdg.problem.Enthalpy;
import org.qtdg.problem.Material;
import org.qtdg.problem.Problem;
import org.qtdg.space.DiscreteSpace;

/**
 * The stored amount H(u) in the weak form: its integrals against the test functions of a polynomial
 * space, and their derivative by the unknowns. The capacity is dH/du.
 */
public final class StorageTerm {
  /** The work on one batch, given the values of its basis functions at the points of its rule. */
  private interface Integrand {
    void add(CellRules batch, MatrixBatch basis);
  }

  private final DiscreteSpace space;
  private final Problem problem;
  private final Workers workers;
  private final Map<Material, Enthalpy> enthalpies = new ConcurrentHashMap<>();
  private final double[] measures;

  /** The mass matrix of the cells whose capacity does not depend on u, with 0 for the others. */
  private final double[] multiples;

  private final @Nullable Matrix[] blocks;

  public StorageTerm(DiscreteSpace space, Problem problem, Workers workers) {
    this.space = space;
    this.problem = problem;
    this.workers = workers;
    measures = new double[problem.mesh().cellCount()];
    multiples = new double[measures.length];
    blocks = new Matrix[measures.length];
    Predicate<Material> uniform = material -> material.field(Term.CAPACITY).isPolynomial(0);
    workers.forRanges(
        measures.length,
        Solution.rangeLength(measures.length),
        (from, to) -> {
          for (int cell = from; cell < to; cell++) {
            Quadrature rule = rule(cell);
            measures[cell] = rule.measure();
            if (uniform.test(problem.material(cell))) {
              double[][] point = Points.single(Points.column(rule.x(), 0));
              multiples[cell] =
                  measures[cell] * enthalpy(cell).capacity(cell, point, new double[1])[0];
            }
          }
        });
    addBlocks(uniform.or(this::dependsOnU).negate(), new double[space.constant().length], blocks);
  }

  /** Whether H is linear in u, so that there is one mass matrix. */
  public boolean isLinear() {
    return !problem.hasMaterial(this::dependsOnU);
  }

  /** The mass matrix at the function with these unknowns. */
  public MassMatrix mass(double[] u) {
    @Nullable Matrix[] all = isLinear() ? blocks : blocks.clone();
    addBlocks(this::dependsOnU, u, all);
    return new MassMatrix(space.size(), multiples, all);
  }

  /**
   * The integrals of (H(to) - H(from)) v. The capacity is integrated over u at each point, so that
   * no step passes over a peak of latent heat.
   */
  public double[] rise(double[] from, double[] to) {
    double[] rise =
        new MassMatrix(space.size(), multiples, blocks).times(Points.plus(to, -1, from));
    forEachBatch(
        this::dependsOnU,
        (batch, basis) -> {
          double[] start = values(from, batch, basis);
          double[] end = values(to, batch, basis);
          addMoments(
              byLane(
                  batch,
                  (cell, x, own) -> enthalpy(cell).rise(cell, x, own.apply(start), own.apply(end))),
              batch,
              basis,
              rise);
        });
    return rise;
  }

  /** The unknowns of the L2 projection of the initial values. */
  public double[] initial() {
    double[] moments = new double[space.constant().length];
    forEachBatch(
        material -> true,
        (batch, basis) -> {
          Material material = problem.material(batch.cells()[0]);
          double[] values =
              batch
                  .evaluate(
                      (cell, x) -> new double[][] {material.initial(cell, x)},
                      material.field(Term.INITIAL).dependsOnTheCell())[0];
          addMoments(values, batch, basis, moments);
        });
    return withMoments(moments);
  }

  /** The unknowns of the function that has these integrals against the test functions. */
  public double[] withMoments(double[] moments) {
    double[] unknowns = new double[moments.length];
    Arrays.setAll(unknowns, k -> moments[k] / measures[k / space.size()]);
    return unknowns;
  }

  private void addBlocks(Predicate<Material> where, double[] u, @Nullable Matrix[] target) {
    forEachBatch(
        where,
        (batch, basis) -> {
          double[] values = values(u, batch, basis);
          double[] capacity =
              byLane(batch, (cell, x, own) -> enthalpy(cell).capacity(cell, x, own.apply(values)));
          MatrixBatch mass = basis.scaledColumns(weighted(capacity, batch)).symmetricProduct(basis);
          for (int lane = 0; lane < mass.lanes; lane++) {
            target[batch.cells()[lane]] = mass.lane(lane).copy();
          }
        });
  }

  /** A function of the points of some lanes. {@code own} picks their part of interleaved values. */
  private interface Pointwise {
    double[] at(int cell, double[][] x, UnaryOperator<double[]> own);
  }

  private double[] byLane(CellRules batch, Pointwise function) {
    int[] cells = batch.cells();
    double[][] x = batch.rule().x();
    return enthalpy(cells[0]).dependsOnTheCell()
        ? Interleaving.merge(
            cells.length,
            lane ->
                function.at(
                    cells[lane],
                    Interleaving.lane(x, lane, cells.length),
                    all -> Interleaving.lane(all, lane, cells.length)))
        : function.at(cells[0], x, all -> all);
  }

  private double[] values(double[] unknowns, CellRules batch, MatrixBatch basis) {
    return MatrixBatch.ofCells(unknowns, batch.cells(), space.size()).times(basis).values(0);
  }

  private static void addMoments(
      double[] values, CellRules batch, MatrixBatch basis, double[] sums) {
    weighted(values, batch).timesTransposed(basis).addToCells(sums, batch.cells());
  }

  private static MatrixBatch weighted(double[] values, CellRules batch) {
    return MatrixBatch.ofRows(
        batch.cells().length, Vectors.product(batch.rule().weights(), values));
  }

  private void forEachBatch(Predicate<Material> where, Integrand integrand) {
    if (problem.hasMaterial(where)) {
      workers.forRanges(
          measures.length,
          Solution.rangeLength(measures.length),
          (from, to) ->
              CellRules.forEach(
                  problem,
                  from,
                  to,
                  this::rule,
                  batch -> {
                    if (where.test(problem.material(batch.cells()[0]))) {
                      integrand.add(batch, space.values(batch.cells(), batch.rule().x()));
                    }
                  }));
    }
  }

  private Quadrature rule(int cell) {
    return problem.rules().of(cell, space.monomials().degree());
  }

  private Enthalpy enthalpy(int cell) {
    return enthalpies.computeIfAbsent(problem.material(cell), Enthalpy::of);
  }

  private boolean dependsOnU(Material material) {
    return enthalpies.computeIfAbsent(material, Enthalpy::of).dependsOnU();
  }
}
