package org.qtdg.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.qtdg.base.Text;
import org.qtdg.expr.Expr;
import org.qtdg.expr.Program;
import org.qtdg.expr.Range;
import org.qtdg.geometry.Points;
import org.qtdg.geometry.Quadrature;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.FaceSamples;
import org.qtdg.mesh.Mesh;
import org.qtdg.model.Value;

/**
 * Decides whether a comparison holds on all of a face of the geometry, edges apart. The cells only
 * approximate a curved face, so there a sample that fails is excused if the true face may pass.
 */
final class WholeFaceTest {
  /**
   * Coordinates and normals are rounded to so many digits, so that z > 4 fails on the face z = 4.
   */
  private static final int DIGITS = 10;

  /** A face whose normal is off by less than this angle is flat but for its nodes' rounding. */
  private static final double FLAT = 1e-6;

  /** Near a node a facet leaves the true face at under this many times its mean slope. */
  private static final double STEEPEST = 10;

  private final Mesh mesh;
  private final Value test;
  private final Program program;

  /** The power of ten by which coordinates are multiplied to be rounded. */
  private final double resolution;

  WholeFaceTest(Mesh mesh, Value test) {
    this.mesh = mesh;
    this.test = test;
    program = Program.of(test.entries().get(0));
    double size = Arrays.stream(mesh.bounds()).mapToDouble(Vectors::largest).max().orElseThrow();
    resolution = Math.pow(10, DIGITS - Math.floor(Math.log10(size)));
  }

  /** Whether it holds on the face that these faces of cells make up. */
  boolean holds(List<Face> facets) {
    boolean needsProof = false;
    for (Face facet : facets) {
      Quadrature samples = FaceSamples.of(facet);
      double[][] variables = variables(samples.x(), samples.normals());
      double[] truth = program.evaluate(variables)[0];
      for (int q = 0; q < truth.length; q++) {
        if (isTrue(test, truth[q], () -> mesh.embedding().describe(facet.centre()))) {
          continue;
        }
        if (facet.normalError() < FLAT) {
          return false;
        }
        double share =
            FaceSamples.nodeBeside(mesh, facet, q) == null ? 1 : STEEPEST * FaceSamples.INSET;
        double[][] around = around(variables, q, share * facet.wallDistance(), facet.normalError());
        if (range(around).high() < 1) {
          return false;
        }
        // Failing all around, it is a narrow band about the face, as abs(r - 1) < 1e-9 is.
        needsProof |= Vectors.largest(program.evaluate(around)[0]) > 0;
      }
    }
    return !needsProof || facets.stream().anyMatch(this::surelyHoldsAtANode);
  }

  /** Whether a value is true. One that is no truth is refused. */
  static boolean isTrue(Value test, double truth, Supplier<String> point) {
    if (truth != 0 && truth != 1) {
      throw test.place()
          .mistake(
              "gives "
                  + Text.number(truth)
                  + " at "
                  + point.get()
                  + ", but must be a comparison, such as \"x < 1e-9\".");
    }
    return truth == 1;
  }

  private boolean surelyHoldsAtANode(Face facet) {
    double[][] normals = FaceSamples.of(facet).normals();
    for (int q = 0; q < facet.vertices().length; q++) {
      double[] node = FaceSamples.nodeBeside(mesh, facet, q);
      if (node != null) {
        double[][] at = variables(Points.single(node), Points.single(Points.column(normals, q)));
        if (range(around(at, 0, 2 / resolution, facet.normalError())).low() > 0) {
          return true;
        }
      }
    }
    return false;
  }

  /** The user's x, y, z, nx, ny and nz, rounded. */
  private double[][] variables(double[][] x, double[][] normals) {
    double[][] all =
        CoordinateTransform.onFace(
            mesh.embedding().toUser(x), mesh.embedding().vectorsToUser(normals));
    for (int k = 0; k < all.length; k++) {
      double factor = k < Expr.NORMAL ? resolution : Math.pow(10, DIGITS - 1);
      all[k] = Arrays.stream(all[k]).map(value -> Math.rint(value * factor) / factor).toArray();
    }
    return all;
  }

  /** Points whose hull holds sample q, moved along its normal and with that normal turned. */
  private static double[][] around(double[][] variables, int q, double distance, double angle) {
    List<double[]> corners = new ArrayList<>();
    for (int sign : new int[] {-1, 1}) {
      for (int turn = 0; turn < 6; turn++) {
        double[] corner = Points.column(variables, q);
        for (int k = 0; k < Expr.NORMAL; k++) {
          corner[k] += sign * distance * corner[Expr.NORMAL + k];
        }
        corner[Expr.NORMAL + turn / 2] += turn % 2 == 0 ? angle : -angle;
        corners.add(corner);
      }
    }
    return Points.transpose(corners.toArray(double[][]::new));
  }

  private Range range(double[][] corners) {
    return program.enclose(corners, input -> new Range(0, 0, 0), 1)[0];
  }
}
