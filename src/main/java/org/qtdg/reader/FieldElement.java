package org.qtdg.reader;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.qtdg.geometry.Points;
import org.qtdg.mesh.reference.Lattice;
import org.qtdg.mesh.reference.Serendipity;
import org.qtdg.mesh.reference.Shape;
import org.qtdg.mesh.reference.ShapeFunctions;

/**
 * The finite element of a cell of data: shape functions for its geometry and its values.
 *
 * @param polytope whether it is a polygon or polyhedron; the shape then gives only the dimension
 */
public record FieldElement(
    Shape shape, ShapeFunctions geometry, ShapeFunctions values, boolean polytope) {
  /** The highest degree of qtdg's own results, so that these can be read as data. */
  static final int MAX_ORDER = 12;

  private static final ShapeFunctions CONSTANT =
      new Functions(1, point -> new double[][] {{1}, {0}, {0}, {0}});

  private record Functions(int count, Function<double[], double[][]> table)
      implements ShapeFunctions {
    @Override
    public double[][] at(double[] point) {
      return table.apply(point);
    }
  }

  public static FieldElement linear(Shape shape) {
    return of(shape, lagrange(shape, shape.vertexCount()).orElseThrow());
  }

  static FieldElement of(Shape shape, ShapeFunctions functions) {
    return new FieldElement(shape, functions, functions, false);
  }

  /** The same geometry, with one value in the whole cell. */
  FieldElement withConstantValue() {
    return new FieldElement(shape, geometry, CONSTANT, polytope);
  }

  /** The Lagrange or serendipity functions with this many nodes, in Gmsh's order. */
  static Optional<ShapeFunctions> lagrange(Shape shape, int count) {
    if (count == 1) {
      return Optional.of(CONSTANT);
    }
    for (int order = 1; order <= MAX_ORDER && shape != Shape.POINT; order++) {
      if (Lattice.of(shape, order).size() == count) {
        return Optional.of(ShapeFunctions.of(shape, order));
      }
    }
    for (int order = 2; order <= MAX_ORDER && shape != Shape.POINT; order++) {
      if (Lattice.skeletonSize(shape, order) == count) {
        return Optional.of(serendipity(shape, order));
      }
    }
    return Optional.empty();
  }

  /** Serendipity functions, in which inner nodes are combinations of those on the edges. */
  private static ShapeFunctions serendipity(Shape shape, int order) {
    double[][] blends =
        Serendipity.complete(shape, order, Points.identity(Lattice.skeletonSize(shape, order)));
    return combined(ShapeFunctions.of(shape, order), blends);
  }

  /** Linear combinations of other functions, with a row of coefficients for each. */
  private static ShapeFunctions combined(ShapeFunctions others, double[][] rows) {
    return new Functions(
        rows.length,
        point -> {
          double[][] given = others.at(point);
          double[][] table = new double[given.length][rows.length];
          for (int k = 0; k < table.length; k++) {
            for (int i = 0; i < rows.length; i++) {
              table[k][i] = Points.dot(rows[i], given[k]);
            }
          }
          return table;
        });
  }

  /** The functions for another node order, given each node's index in Gmsh's order. */
  static ShapeFunctions reordered(ShapeFunctions functions, int[] gmshIndices) {
    return IntStream.range(0, gmshIndices.length).allMatch(i -> gmshIndices[i] == i)
        ? functions
        : new Functions(
            gmshIndices.length, point -> Points.select(functions.at(point), gmshIndices));
  }

  /** Products of functions, with a factor for each of the simplices that the shape is made of. */
  static ShapeFunctions product(Shape shape, List<ShapeFunctions> factors) {
    int count = factors.get(0).count();
    return new Functions(
        count,
        point -> {
          double[][] table = new double[1 + shape.dimension()][count];
          Arrays.stream(table).forEach(row -> Arrays.fill(row, 1));
          for (int f = 0; f < factors.size(); f++) {
            int[] axes = shape.sums()[f];
            double[][] own =
                factors.get(f).at(Arrays.stream(axes).mapToDouble(k -> point[k]).toArray());
            for (int row = 0; row < table.length; row++) {
              // A factor is differentiated only along its own axes.
              double[] by = own[Math.max(0, 1 + Arrays.binarySearch(axes, row - 1))];
              for (int i = 0; i < count; i++) {
                table[row][i] *= by[i];
              }
            }
          }
          return table;
        });
  }

  /** The functions of an interpolation scheme of Gmsh, or empty if its matrices are invalid. */
  static Optional<ShapeFunctions> scheme(
      Shape shape, double[][] coefficients, double[][] exponents) {
    int d = shape.dimension();
    if (shape == Shape.PYRAMID) {
      // Gmsh's functions on a pyramid are not polynomials.
      return lagrange(shape, coefficients.length);
    }
    if (coefficients.length == 0
        || Arrays.stream(coefficients).anyMatch(row -> row.length != exponents.length)
        || Arrays.stream(exponents).anyMatch(row -> row.length < d)) {
      return Optional.empty();
    }
    return Optional.of(
        combined(
            new Functions(exponents.length, point -> monomials(shape, exponents, point)),
            coefficients));
  }

  private static double[][] monomials(Shape shape, double[][] exponents, double[] point) {
    double[][] table = new double[1 + point.length][exponents.length];
    Arrays.stream(table).forEach(row -> Arrays.fill(row, 1));
    for (int[] axes : shape.sums()) {
      // Gmsh's coordinate runs over [0, 1] in a simplex, and over [-1, 1] in a segment.
      double slope = axes.length == 1 ? 2 : 1;
      for (int k : axes) {
        double t = slope * point[k] + 1 - slope;
        for (int a = 0; a < exponents.length; a++) {
          double n = exponents[a][k];
          double lower = n == 0 ? 0 : Math.pow(t, n - 1);
          for (int row = 0; row < table.length; row++) {
            table[row][a] *= row == 1 + k ? slope * n * lower : n == 0 ? 1 : lower * t;
          }
        }
      }
    }
    return table;
  }
}
