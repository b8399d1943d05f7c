package org.qtdg.mesh;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.qtdg.mesh.reference.Lattice;
import org.qtdg.mesh.reference.Shape;

/**
 * The content of a mesh file, before any check.
 *
 * @param name the file, for messages
 * @param nodes the coordinates, as {@code [axis][node]} with three axes
 * @param entries the elements of all dimensions
 * @param groups all physical groups, empty ones too
 * @param modelDimension the highest dimension of the geometry, or 0 if the file does not say
 * @param colours by the entity of a face, its colour in a CAD file, as in {@code #ff8000}
 */
public record MeshFile(
    String name,
    double[][] nodes,
    List<Entry> entries,
    List<Group> groups,
    int modelDimension,
    List<Link> links,
    Map<Integer, String> colours) {
  /** A file whose faces have no colours. */
  public MeshFile(
      String name,
      double[][] nodes,
      List<Entry> entries,
      List<Group> groups,
      int modelDimension,
      List<Link> links) {
    this(name, nodes, entries, groups, modelDimension, links, Map.of());
  }

  /**
   * An element.
   *
   * @param nodes indices of its nodes in Gmsh's order: all of them, or those of the vertices and
   *     edges
   * @param tag its number in the file
   */
  public record Entry(Shape shape, int order, int[] nodes, long tag, Label label) {
    /** The indices of its vertices, which come first. */
    public int[] vertices() {
      return Arrays.copyOf(nodes, shape.vertexCount());
    }

    public Entry labelled(Label other) {
      return new Entry(shape, order, nodes, tag, other);
    }
  }

  /**
   * A periodic link, under which each of the {@code sources} moves to one of the {@code images}.
   *
   * @param affine the 4 by 4 matrix of the motion by rows, or empty if the file has none
   */
  public record Link(int[] sources, int[] images, double[] affine) {}

  /** How many nodes an element has. */
  public static int nodeCount(Shape shape, int order, boolean serendipity) {
    return shape == Shape.POINT
        ? 1
        : serendipity ? Lattice.skeletonSize(shape, order) : Lattice.of(shape, order).size();
  }

  /** This file with scaled coordinates. Links stay, since only their rotations are used. */
  public MeshFile scaled(double factor) {
    return factor == 1
        ? this
        : new MeshFile(
            name,
            Arrays.stream(nodes)
                .map(axis -> Arrays.stream(axis).map(x -> factor * x).toArray())
                .toArray(double[][]::new),
            entries,
            groups,
            modelDimension,
            links,
            colours);
  }

  public MeshFile named(String other) {
    return new MeshFile(other, nodes, entries, groups, modelDimension, links, colours);
  }

  /** The same elements in other groups. */
  public MeshFile regrouped(List<Entry> labelled, List<Group> others) {
    return new MeshFile(name, nodes, labelled, others, modelDimension, links, colours);
  }
}
