package org.qtdg.space;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.qtdg.geometry.Quadrature;
import org.qtdg.linalg.batch.Interleaving;
import org.qtdg.mesh.Element;
import org.qtdg.problem.Coefficients;
import org.qtdg.problem.Material;
import org.qtdg.problem.Problem;

/**
 * Puts the quadrature rules of a batch together, and evaluates the coefficients at their
 * interleaved points.
 */
public final class BatchSampling {
  private BatchSampling() {}

  /** The rules of all lanes as one, whose points are interleaved. */
  public static Quadrature interleave(int lanes, IntFunction<Quadrature> ruleOfLane) {
    return new Quadrature(
        Interleaving.mergeAll(lanes, lane -> ruleOfLane.apply(lane).x()),
        Interleaving.merge(lanes, lane -> ruleOfLane.apply(lane).weights()),
        Interleaving.mergeAll(lanes, lane -> ruleOfLane.apply(lane).normals()));
  }

  /**
   * Whether one evaluation serves these cells: they have one material, which need not know the
   * cell.
   */
  private static boolean isShared(Problem problem, int[] cells) {
    Material material = problem.material(cells[0]);
    for (int cell : cells) {
      if (!problem.material(cell).equals(material)) {
        return false;
      }
    }
    return Material.DATA.stream().noneMatch(term -> material.field(term).dependsOnTheCell());
  }

  /** All terms at points inside some cells. */
  public static Coefficients inside(Problem problem, int[] cells, double[][] x) {
    return isShared(problem, cells)
        ? problem.material(cells[0]).inside(cells[0], x)
        : laneByLane(
            cells.length,
            lane ->
                problem
                    .material(cells[lane])
                    .inside(cells[lane], Interleaving.lane(x, lane, cells.length)));
  }

  /** K and beta on some faces, as their limits from within the faces' cells. */
  public static Coefficients onFaces(
      Problem problem, int[] cells, IntFunction<Element> elementOfLane, double[][] x) {
    Material material = problem.material(cells[0]);
    return isShared(problem, cells) && !material.jumps()
        ? material.onSides(cells[0], x, elementOfLane.apply(0))
        : laneByLane(
            cells.length,
            lane ->
                problem
                    .material(cells[lane])
                    .onSides(
                        cells[lane],
                        Interleaving.lane(x, lane, cells.length),
                        elementOfLane.apply(lane)));
  }

  /** Interleaves the coefficients of each lane. Either all or none of them must have a scalar K. */
  static Coefficients laneByLane(int lanes, IntFunction<Coefficients> ofLane) {
    Coefficients[] each = new Coefficients[lanes];
    Arrays.setAll(each, ofLane);
    return new Coefficients(
        Interleaving.mergeAll(lanes, lane -> each[lane].diffusion()),
        Interleaving.mergeAll(lanes, lane -> each[lane].velocity()),
        Interleaving.merge(lanes, lane -> each[lane].reaction()),
        Interleaving.merge(lanes, lane -> each[lane].source()));
  }
}
