package org.qtdg.dg;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.qtdg.geometry.Quadrature;
import org.qtdg.linalg.batch.Batcher;
import org.qtdg.linalg.batch.Interleaving;
import org.qtdg.mesh.Cell;
import org.qtdg.model.Term;
import org.qtdg.problem.Material;
import org.qtdg.problem.Problem;
import org.qtdg.space.BatchSampling;

/** Some cells of one region, with their quadrature rules interleaved. */
public record CellRules(int[] cells, Quadrature rule) {
  /**
   * Evaluating a solution and its gradient keeps about so many arrays of points in use. It stands
   * in for the table of monomials by which {@link Batcher} judges whether a batch fits the cache.
   */
  public static final int ARRAYS = 12;

  private record Item(int cell, Quadrature rule) {}

  /** Puts a range of cells into batches. A cell with rough data is alone in its batch. */
  public static void forEach(
      Problem problem,
      int from,
      int to,
      IntFunction<Quadrature> ruleOfCell,
      Consumer<CellRules> action) {
    Batcher<Item> batcher =
        new Batcher<>(
            items -> {
              int[] cells = new int[items.size()];
              Arrays.setAll(cells, lane -> items.get(lane).cell);
              action.accept(
                  new CellRules(
                      cells, BatchSampling.interleave(cells.length, lane -> items.get(lane).rule)));
            });
    for (int cell = from; cell < to; cell++) {
      Quadrature rule = ruleOfCell.apply(cell);
      batcher.add(
          new Item(cell, rule),
          List.of(problem.mesh().region(cell), rule.size()),
          problem.rules().isComposite(cell) ? Long.MAX_VALUE : (long) ARRAYS * rule.size());
    }
    batcher.finish();
  }

  /**
   * The Gauss rule for the energy of a polynomial of degree p. With constant diffusion alone on an
   * affine cell only gradients count, so the rule for degree p - 1 is exact.
   */
  static Quadrature forEnergy(Problem problem, int index, int p) {
    Material material = problem.material(index);
    Cell cell = problem.mesh().cell(index);
    boolean onlyGradients =
        p > 1
            && !transports(material)
            && material.isUniform()
            && material.field(Term.SOURCE).isPolynomial(p - 1)
            && problem.mesh().symmetry().power == 0
            && cell.elements().size() == 1
            && cell.elements().get(0).isAffine();
    return problem.mesh().quadrature(cell, onlyGradients ? p - 1 : p);
  }

  /** Whether a material has a velocity or a reaction. */
  static boolean transports(Material material) {
    return !material.lacks(Term.VELOCITY) || !material.lacks(Term.REACTION);
  }

  /**
   * A field's components at the points. It is evaluated for all lanes at once unless it must know
   * the cell.
   */
  public double[][] evaluate(
      BiFunction<Integer, double[][], double[][]> field, boolean dependsOnTheCell) {
    return dependsOnTheCell
        ? Interleaving.mergeAll(
            cells.length,
            lane -> field.apply(cells[lane], Interleaving.lane(rule.x(), lane, cells.length)))
        : field.apply(cells[0], rule.x());
  }

  /** The integral of some interleaved values in each lane. */
  static double[] integrals(double[] weights, double[] values, int lanes) {
    double[] sums = new double[lanes];
    for (int lane = 0; lane < lanes; lane++) {
      double sum = 0;
      for (int q = lane; q < weights.length; q += lanes) {
        sum += weights[q] * values[q];
      }
      sums[lane] = sum;
    }
    return sums;
  }
}
