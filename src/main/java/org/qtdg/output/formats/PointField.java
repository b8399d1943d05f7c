package org.qtdg.output.formats;

import java.util.Arrays;
import java.util.List;
import org.qtdg.dg.Solution;
import org.qtdg.field.Inputs;
import org.qtdg.geometry.Points;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.Element;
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

  /** The values {@code [component][point]} at points of an element. */
  double[][] at(Solution solution, int cell, Element element, double[][] x) {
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
