package org.qtdg.mesh;

import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.SingularOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.SingularValueDecomposition_F64;
import org.qtdg.geometry.Embedding;
import org.qtdg.geometry.Points;

/** The map x -> shift + rotation x from one side of a periodic pair to the other. */
public record RigidMotion(double[][] rotation, double[] shift) {
  public static RigidMotion translation(double[] shift) {
    return new RigidMotion(Points.identity(shift.length), shift);
  }

  /** The motion of a link between the nodes x, or empty if it has no nodes or is not rigid. */
  public static Optional<RigidMotion> of(MeshFile.Link link, Embedding embedding, double[][] x) {
    if (link.sources().length == 0) {
      return Optional.empty();
    }
    double[][] sources = Points.select(x, link.sources());
    double[][] images = Points.select(x, link.images());
    double[][] rotation =
        link.affine().length == 16
            ? project(link.affine(), embedding.axes())
            : fit(sources, images);
    for (int i = 0; i < rotation.length; i++) {
      for (int j = 0; j <= i; j++) {
        if (!(Math.abs(Points.dot(rotation[i], rotation[j]) - (i == j ? 1 : 0)) < 1e-6)) {
          return Optional.empty();
        }
      }
    }
    return Optional.of(withRotation(rotation, sources, images));
  }

  /** The motion without reflection that brings some points closest to their images. */
  public static RigidMotion between(double[][] sources, double[][] images) {
    return withRotation(fit(sources, images), sources, images);
  }

  private static RigidMotion withRotation(
      double[][] rotation, double[][] sources, double[][] images) {
    double[] turned = Points.mean(Points.transform(rotation, new double[sources.length], sources));
    return new RigidMotion(rotation, Points.plus(Points.mean(images), -1, turned));
  }

  private static double[][] project(double[] affine, double[][] axes) {
    double[][] rotation = Points.zeros(axes.length, axes.length);
    for (int i = 0; i < axes.length; i++) {
      for (int j = 0; j < axes.length; j++) {
        for (int k = 0; k < 9; k++) {
          rotation[i][j] += axes[i][k / 3] * affine[4 * (k / 3) + k % 3] * axes[j][k % 3];
        }
      }
    }
    return rotation;
  }

  /** The proper rotation that best matches two centred sets of points (Kabsch, 1976). */
  private static double[][] fit(double[][] sources, double[][] images) {
    int d = sources.length;
    double[] from = Points.mean(sources);
    double[] to = Points.mean(images);
    DMatrixRMaj covariance = new DMatrixRMaj(d, d);
    for (int k = 0; k < d * d; k++) {
      for (int n = 0; n < sources[0].length; n++) {
        covariance.data[k] += (images[k / d][n] - to[k / d]) * (sources[k % d][n] - from[k % d]);
      }
    }
    SingularValueDecomposition_F64<DMatrixRMaj> svd =
        DecompositionFactory_DDRM.svd(true, true, false);
    if (sources[0].length < d || !svd.decompose(covariance)) {
      return translation(from).rotation;
    }
    DMatrixRMaj u = svd.getU(null, false);
    DMatrixRMaj v = svd.getV(null, false);
    SingularOps_DDRM.descendingOrder(u, false, svd.getW(null), v, false);
    CommonOps_DDRM.scaleCol(Math.signum(CommonOps_DDRM.det(u) * CommonOps_DDRM.det(v)), u, d - 1);
    return CommonOps_DDRM.multTransB(u, v, null).get2DData();
  }

  public double[][] move(double[][] points) {
    return Points.transform(rotation, shift, points);
  }

  public double[][] turn(double[][] vectors) {
    return Points.transform(rotation, new double[shift.length], vectors);
  }

  public RigidMotion inverse() {
    RigidMotion back = new RigidMotion(Points.transpose(rotation), new double[shift.length]);
    return new RigidMotion(
        back.rotation,
        Points.plus(back.shift, -1, Points.column(back.turn(Points.single(shift)), 0)));
  }
}
