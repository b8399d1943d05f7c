package org.qtdg.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.qtdg.base.Text;
import org.qtdg.expr.Expr;
import org.qtdg.expr.Program;
import org.qtdg.geometry.Embedding;
import org.qtdg.geometry.Points;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.Mesh;
import org.qtdg.model.Value;

/** Rewrites the user's expressions in the mesh's own coordinates. */
final class CoordinateTransform {
  private final Mesh mesh;
  private final Embedding embedding;
  private final int d;

  /** The user's x, y, z, nx, ny, nz. */
  private final List<Expr> variables = new ArrayList<>();

  CoordinateTransform(Mesh mesh) {
    this.mesh = mesh;
    embedding = mesh.embedding();
    d = mesh.dimension();
    for (int first : new int[] {0, Expr.NORMAL}) {
      for (int i = 0; i < 3; i++) {
        Expr sum = Expr.constant(first == 0 ? embedding.origin()[i] : 0);
        for (int k = 0; k < d; k++) {
          sum = sum.plus(Expr.variable(first + k).times(embedding.axes()[k][i]));
        }
        variables.add(sum);
      }
    }
  }

  /** The variables of a program on a face. */
  static double[][] onFace(double[][] x, double[][] normals) {
    double[][] all = Arrays.copyOf(x, 2 * Expr.NORMAL);
    System.arraycopy(normals, 0, all, Expr.NORMAL, normals.length);
    return all;
  }

  Expr scalar(Value value) {
    return value.entries().get(0).substitute(variables);
  }

  Expr own(Expr users) {
    return users.substitute(variables);
  }

  /** The divergence, in cylindrical or spherical coordinates where the mesh has a radius. */
  Expr divergence(List<Expr> vector) {
    Expr sum =
        mesh.isRadial()
            ? vector
                .get(mesh.radialAxis())
                .over(
                    Expr.variable(mesh.radialAxis())
                        .plus(Expr.constant(mesh.radius(new double[d]))))
                .times(mesh.symmetry().power)
            : Expr.ZERO;
    for (int k = 0; k < d; k++) {
      sum = sum.plus(vector.get(k).derivative(k));
    }
    return sum;
  }

  List<Expr> vector(Value value) {
    List<Expr> given = components(value);
    if (value.length() == 3 && d < 3 && given.stream().noneMatch(Expr::usesData)) {
      requireTangent(given, value);
    }
    return IntStream.range(0, d).mapToObj(k -> along(given, value, k)).toList();
  }

  /** A tensor in the mesh's axes: one entry for a scalar, or else all of them by rows. */
  List<Expr> tensor(Value value) {
    if (value.rank() == 0) {
      return List.of(scalar(value));
    }
    List<Expr> given = components(value);
    int n = value.length();
    List<Expr> own = new ArrayList<>();
    for (int k = 0; k < d * d; k++) {
      List<Expr> column = new ArrayList<>();
      for (int i = 0; i < n; i++) {
        column.add(
            value.rank() == 1
                ? given.get(i).times(axis(value, k % d, i))
                : along(given.subList(i * n, i * n + n), value, k % d));
      }
      own.add(along(column, value, k / d));
    }
    return own;
  }

  private List<Expr> components(Value value) {
    if (!embedding.accepts(value.length())) {
      throw value
          .place()
          .mistake(
              "has "
                  + value.length()
                  + (value.length() == 1 ? " component" : " components")
                  + ", but this "
                  + d
                  + "D mesh needs "
                  + embedding.accepted()
                  + ".");
    }
    return value.entries().stream().map(entry -> entry.substitute(variables)).toList();
  }

  private Expr along(List<Expr> vector, Value value, int k) {
    Expr sum = Expr.ZERO;
    for (int i = 0; i < vector.size(); i++) {
      sum = sum.plus(vector.get(i).times(axis(value, k, i)));
    }
    return sum;
  }

  /** Component i, in the user's axes, of the mesh's axis k. */
  double axis(int k, int i) {
    return embedding.axes()[k][i];
  }

  private double axis(Value value, int k, int i) {
    return value.length() == 3 ? embedding.axes()[k][i] : k == i ? 1 : 0;
  }

  /** Dropping a component across the mesh would hide a mistake, such as the wrong plane. */
  private void requireTangent(List<Expr> given, Value value) {
    double[][] centres = mesh.centres();
    double[][] v = new Program(given).evaluate(centres);
    double[][] kept = embedding.vectorsToUser(Points.transform(embedding.axes(), new double[d], v));
    double size = Arrays.stream(v).mapToDouble(Vectors::largest).max().orElse(0);
    for (int q = 0; q < centres[0].length; q++) {
      if (Points.distance(Points.column(v, q), Points.column(kept, q)) > 1e-3 * size) {
        throw value
            .place()
            .mistake(
                "is "
                    + Text.point(Points.column(v, q))
                    + " at "
                    + embedding.describe(centres, q)
                    + ", which does not lie along the "
                    + d
                    + "D mesh. Give "
                    + embedding.accepted()
                    + " components, with nothing across the mesh.");
      }
    }
  }
}
