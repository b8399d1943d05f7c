package org.qtdg.reader;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.qtdg.geometry.Points;
import org.qtdg.mesh.Label;
import org.qtdg.mesh.MeshFile;
import org.qtdg.mesh.reference.Lattice;
import org.qtdg.mesh.reference.ShapeFunctions;

/**
 * Gives new nodes to the Lagrange cells that Gmsh has no element for. One with several degrees
 * takes the highest and keeps its shape. One above Gmsh's highest order is interpolated at that.
 */
final class LagrangeResampler {
  private final double[][] given;
  private final List<double[]> added = new ArrayList<>();

  /** The weights of a cell's points, as {@code [new node][old node]}. */
  private final Map<VtkLagrange, double[][]> blends = new HashMap<>();

  LagrangeResampler(double[][] given) {
    this.given = given;
  }

  MeshFile.Entry entry(VtkLagrange kind, int[] listed, long tag) {
    double[][] weights = blends.computeIfAbsent(kind, LagrangeResampler::weights);
    double[][] x = Points.select(given, listed);
    int[] nodes = Arrays.copyOf(listed, weights.length);
    for (int i = kind.shape().vertexCount(); i < nodes.length; i++) {
      nodes[i] = given[0].length + added.size();
      double[] row = weights[i];
      added.add(Arrays.stream(x).mapToDouble(axis -> Points.blend(axis, row)).toArray());
    }
    return new MeshFile.Entry(kind.shape(), order(kind), nodes, tag, Label.NONE);
  }

  private static int order(VtkLagrange kind) {
    return Math.min(kind.order(), ElementType.MAX_ORDER);
  }

  private static double[][] weights(VtkLagrange kind) {
    ShapeFunctions functions = kind.functions();
    double[][] nodes = Lattice.coordinates(Lattice.of(kind.shape(), order(kind)), order(kind));
    return Arrays.stream(Points.transpose(nodes))
        .map(node -> functions.at(node)[0])
        .toArray(double[][]::new);
  }

  /** The points that were given, and then the new ones, as {@code [axis][point]}. */
  double[][] points() {
    return added.isEmpty()
        ? given
        : Points.join(List.of(given, Points.transpose(added.toArray(double[][]::new))));
  }
}
