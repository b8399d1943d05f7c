package org.qtdg.output.formats;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qtdg.dg.CellRules;
import org.qtdg.dg.Solution;
import org.qtdg.dg.SolutionBatch;
import org.qtdg.field.Inputs;
import org.qtdg.geometry.Points;
import org.qtdg.linalg.Vectors;
import org.qtdg.linalg.batch.Batcher;
import org.qtdg.linalg.batch.Interleaving;
import org.qtdg.mesh.Element;
import org.qtdg.model.Term;
import org.qtdg.problem.Material;
import org.qtdg.problem.Problem;

/** A field of the result files with values at points. Vectors have x, y and z components. */
enum PointField {
  U(1),
  FLUX(3),
  ERROR(1),
  HEAD(1),
  VELOCITY(3);

  final int components;

  PointField(int components) {
    this.components = components;
  }

  static List<PointField> of(Solution solution) {
    Problem problem = solution.problem();
    return Arrays.stream(values())
        .filter(
            field ->
                switch (field) {
                  case U, FLUX -> true;
                  case ERROR -> problem.hasExact();
                  case HEAD, VELOCITY -> problem.inputs().hasFlow();
                })
        .toList();
  }

  /**
   * The values {@code [cell][component][point]} at the points {@code x[cell][axis][point]} of some
   * output cells.
   */
  double[][][] at(Solution solution, OutputCell[] cells, double[][][] x) {
    double[][][] values = new double[cells.length][][];
    Batcher<Integer> batcher =
        new Batcher<>(
            items -> {
              int lanes = items.size();
              int[] indices = new int[lanes];
              Arrays.setAll(indices, lane -> cells[items.get(lane)].cell());
              double[][] all =
                  lanes == 1
                      ? null
                      : inLanes(
                          solution,
                          indices,
                          cells[items.get(0)].element(),
                          Interleaving.mergeAll(lanes, lane -> x[items.get(lane)]));
              double[][] finite = all != null && isFinite(all) ? all : null;
              for (int lane = 0; lane < lanes; lane++) {
                int i = items.get(lane);
                values[i] =
                    finite != null
                        ? Interleaving.lane(finite, lane, lanes)
                        : at(solution, indices[lane], cells[i].element(), x[i]);
              }
            });
    for (int i = 0; i < cells.length; i++) {
      batcher.add(
          i,
          ((long) solution.mesh().region(cells[i].cell()) << Integer.SIZE) + x[i][0].length,
          (long) CellRules.ARRAYS * x[i][0].length);
    }
    batcher.finish();
    return values;
  }

  /**
   * The values at the interleaved points of some cells of one region, or null if each cell must be
   * evaluated alone.
   */
  private double @Nullable [][] inLanes(
      Solution solution, int[] cells, Element first, double[][] x) {
    Material material = solution.problem().material(cells[0]);
    if (this == U) {
      return new double[][] {solution.at(cells, x).values()};
    }
    if (this != FLUX
        || material.jumps()
        || material.field(Term.DIFFUSION).dependsOnTheCell()
        || material.field(Term.VELOCITY).dependsOnTheCell()) {
      return null;
    }
    SolutionBatch u = solution.at(cells, x);
    return solution
        .mesh()
        .embedding()
        .vectorsToUser(material.unchecked(cells[0], x, first).flux(u.values(), u.gradient()));
  }

  private double[][] at(Solution solution, int cell, Element element, double[][] x) {
    double[][] values = evaluate(solution, cell, element, x);
    if (isFinite(values)) {
      return values;
    }
    // A formula may be undefined on the element's boundary, so use a point just inside, or else 0.
    double[][] near = evaluate(solution, cell, element, element.towardsCentre(x, 1e-3));
    for (int k = 0; k < values.length; k++) {
      for (int q = 0; q < values[k].length; q++) {
        values[k][q] =
            Double.isFinite(values[k][q])
                ? values[k][q]
                : Double.isFinite(near[k][q]) ? near[k][q] : 0;
      }
    }
    return values;
  }

  private static boolean isFinite(double[][] values) {
    for (double[] component : values) {
      if (!Double.isFinite(Vectors.largest(component))) {
        return false;
      }
    }
    return true;
  }

  private double[][] evaluate(Solution solution, int cell, Element element, double[][] x) {
    Material material = solution.problem().material(cell);
    return switch (this) {
      case U -> new double[][] {solution.values(cell, x)};
      case ERROR ->
          new double[][] {
            Points.plus(solution.values(cell, x), -1, material.exact(cell, x, element))
          };
      case HEAD, VELOCITY -> {
        int first = this == HEAD ? Inputs.HEAD : Inputs.FLOW;
        yield solution.problem().inputs().all().subList(first, first + components).stream()
            .map(input -> input.values(cell, x))
            .toArray(double[][]::new);
      }
      case FLUX -> {
        Solution.Values values = solution.withGradient(cell, x);
        double[][] flux = material.unchecked(cell, x, element).flux(values.u(), values.gradient());
        yield solution.mesh().embedding().vectorsToUser(flux);
      }
    };
  }
}
