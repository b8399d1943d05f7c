package org.qtdg.reader;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.qtdg.mesh.Label;
import org.qtdg.mesh.MeshFile;
import org.qtdg.mesh.reference.Lattice;
import org.qtdg.mesh.reference.Shape;

/**
 * How another format orders the nodes of an element.
 *
 * @param gmshIndices for each of its nodes, the index in Gmsh's order
 */
record NodeOrder(Shape shape, int order, int[] gmshIndices) {
  // VTK and Abaqus list the edges round the floor, round the roof, and then upwards.
  static final String HEXAHEDRON_EDGES = "01 12 23 30 45 56 67 74 04 15 26 37";
  static final String PRISM_EDGES = "01 12 20 34 45 53 03 14 25";

  /** Each word gives a node as the mean of some vertices: "01" is the middle of an edge. */
  static NodeOrder of(Shape shape, String nodes) {
    List<int[]> lattice = Lattice.of(shape, 2);
    int[][] words = Shape.parse(nodes, '0');
    int[] gmshIndices = new int[words.length];
    for (int i = 0; i < gmshIndices.length; i++) {
      int[] among = words[i];
      int[] node = new int[shape.dimension()];
      Arrays.setAll(
          node,
          k -> 2 * Arrays.stream(among).map(v -> shape.vertices()[v][k]).sum() / among.length);
      while (!Arrays.equals(lattice.get(gmshIndices[i]), node)) {
        gmshIndices[i]++;
      }
    }
    return new NodeOrder(shape, gmshIndices.length > shape.vertexCount() ? 2 : 1, gmshIndices);
  }

  static NodeOrder linear(Shape shape) {
    return new NodeOrder(shape, 1, IntStream.range(0, shape.vertexCount()).toArray());
  }

  /** An order that has the vertices as Gmsh does, and then these other nodes. */
  static NodeOrder quadratic(Shape shape, String others) {
    return of(shape, "0 1 2 3 4 5 6 7 ".substring(0, 2 * shape.vertexCount()) + others);
  }

  int count() {
    return gmshIndices.length;
  }

  /** The element with these nodes. */
  MeshFile.Entry entry(int[] listed, long tag, Label label) {
    int[] nodes = new int[gmshIndices.length];
    for (int i = 0; i < nodes.length; i++) {
      nodes[gmshIndices[i]] = listed[i];
    }
    return new MeshFile.Entry(shape, order, nodes, tag, label);
  }
}
