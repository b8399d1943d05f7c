package org.qtdg.output.formats;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.qtdg.dg.Solution;
import org.qtdg.mesh.Element;
import org.qtdg.mesh.Mesh;
import org.qtdg.mesh.reference.Lattice;
import org.qtdg.mesh.reference.Shape;

/** The elements of a .pos in the order of the file, and the values of a field at their nodes. */
final class PosCells {
  /** Above this degree the interpolation matrix of a hexahedron or prism grows too large. */
  private static final int HIGHEST_TENSOR_DEGREE = 6;

  /** The nodes in a batch. Its text, of about 0.5 MB, stays in the cache until it is written. */
  private static final int BATCH_NODES = 8000;

  /**
   * Gmsh assigns an interpolation scheme to the first shape in the order PLTQSYIH that has elements
   * so far, so the shapes are written in the reverse order.
   */
  final Map<Shape, List<OutputCell.Entry>> byShape =
      new TreeMap<>(Comparator.comparingInt(shape -> -"PLTQSYIH".indexOf(PosText.letter(shape))));

  final Mesh mesh;
  final FileDetail detail;
  private final OutputCell.Nodes nodes = new OutputCell.Nodes(Lattice::of);

  PosCells(Solution solution, FileDetail detail) {
    this.detail = detail;
    mesh = solution.mesh();
    for (OutputCell.Entry entry :
        OutputCell.of(solution, cut(FileDetail.census(mesh).keySet(), detail.degree()))) {
      byShape.computeIfAbsent(entry.shape(), shape -> new ArrayList<>()).add(entry);
    }
  }

  /** The shapes that are split into tetrahedra, given an element of each kind in the mesh. */
  static Set<Shape> cut(Set<Element> samples, int degree) {
    Set<Shape> cut = EnumSet.of(Shape.PYRAMID);
    if (degree > HIGHEST_TENSOR_DEGREE) {
      cut.addAll(List.of(Shape.PRISM, Shape.HEXAHEDRON));
    }
    // Gmsh's parser has no scheme for the geometry of a prism.
    if (samples.stream()
        .anyMatch(element -> element.shape() == Shape.PRISM && element.order() > 1)) {
      cut.add(Shape.PRISM);
    }
    return cut;
  }

  /** How many elements make a batch, if each has so many nodes. */
  static int batch(int nodes) {
    return Math.max(1, BATCH_NODES / nodes);
  }

  int count(Shape shape) {
    return requireNonNull(byShape.get(shape)).size();
  }

  /** Some of the elements of a shape. */
  List<OutputCell.Entry> of(Shape shape, int from, int to) {
    return requireNonNull(byShape.get(shape)).subList(from, to);
  }

  /** The nodes of an element in the user's coordinates, as {@code [axis][node]}. */
  double[][] nodes(OutputCell.Entry entry, int order) {
    return mesh.embedding().toUser(nodes.of(entry.in(mesh), order));
  }

  /** The values {@code [element][component][node]} of a field. */
  double[][][] values(PointField field, Solution solution, List<OutputCell.Entry> entries) {
    OutputCell[] cells = new OutputCell[entries.size()];
    Arrays.setAll(cells, i -> entries.get(i).in(mesh));
    double[][][] x = new double[cells.length][][];
    Arrays.setAll(x, i -> nodes.of(cells[i], detail.degree()));
    return field.at(solution, cells, x);
  }
}
