package org.qtdg.mesh;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.qtdg.geometry.Points;
import org.qtdg.geometry.Quadrature;
import org.qtdg.mesh.reference.ReferencePoints;

/**
 * A face as one of its cells sees it. A face between two cells is a pair of twins.
 *
 * @param side which side of the element it lies on
 * @param neighbour the cell beyond it, or -1 on the boundary
 * @param twin the position of its twin among the neighbour's faces
 * @param leads whether it is the twin that supplies the pair's quadrature points
 * @param motion for a periodic face, the motion that maps its twin onto it
 * @param normalError on the boundary and between regions, the angle by which its normal may differ
 *     from that of the curved wall that it approximates
 * @param wallDistance on the boundary, how far beyond it that wall may lie
 * @param order the geometric order of the unrefined face, even if this piece is too small to be
 *     curved
 * @param portion the part of the side that it covers, if it is not the whole side
 */
public record Face(
    int cell,
    Element element,
    int side,
    Label label,
    int neighbour,
    int twin,
    boolean leads,
    @Nullable RigidMotion motion,
    double normalError,
    double wallDistance,
    int order,
    @Nullable FacePortion portion) {

  /** How far outside a point may lie, relative to the face: users type three or four digits. */
  public static final double TYPED = 1e-3;

  public static Face boundary(int cell, Element element, int side, Label label) {
    return new Face(cell, element, side, label, -1, -1, true, null, 0, 0, element.order(), null);
  }

  public boolean isBoundary() {
    return neighbour < 0;
  }

  /** Whether it is on the boundary or periodic. */
  public boolean isOutline() {
    return neighbour < 0 || motion != null;
  }

  /** Whether it holds nothing but connectivity, so that a {@link FaceTable} need not store it. */
  boolean isPlain() {
    return label.entity() == 0
        && label.groups().isEmpty()
        && motion == null
        && portion == null
        && normalError == 0
        && wallDistance == 0
        && order == element.order();
  }

  /** The vertices of its side, as {@code [axis][vertex]}. */
  public double[][] corners() {
    return element.map(ReferencePoints.lattice(element.shape(), side, 1));
  }

  /** The same vertices with the normals there. A collapsed side takes the normal at its middle. */
  public Quadrature cornerNormals() {
    Quadrature corners = element.onSide(side, ReferencePoints.lattice(element.shape(), side, 1));
    if (!element.shape().isSimplex() && distinct(vertices()).length < corners.size()) {
      double[] normal = normal();
      for (int k = 0; k < normal.length; k++) {
        Arrays.fill(corners.normals()[k], normal[k]);
      }
    }
    return corners;
  }

  /** The vertices without repeats, in their order. It is the given array if none repeats. */
  public static int[] distinct(int[] vertices) {
    for (int i = 1; i < vertices.length; i++) {
      for (int j = 0; j < i; j++) {
        if (vertices[i] == vertices[j]) {
          return Arrays.stream(vertices).distinct().toArray();
        }
      }
    }
    return vertices;
  }

  /** Evenly spread points on its side, the corners included. */
  public double[][] lattice(int order) {
    return element.map(ReferencePoints.lattice(element.shape(), side, order));
  }

  /** The middle of its side, with the normal there. */
  public Quadrature middle() {
    return element.onSide(
        side,
        portion != null ? portion.middle(this) : ReferencePoints.gauss(element.shape(), side, 1));
  }

  /** Its own rule for products of two polynomials of this degree. */
  Quadrature quadrature(int degree) {
    return portion != null
        ? element.image(side, portion.rule(this, element.ruleSize(degree)))
        : element.quadrature(side, degree);
  }

  /** This face with the label, wall and order of the unrefined face that it is a piece of. */
  public Face within(Face original) {
    return new Face(
        cell,
        element,
        side,
        original.label,
        neighbour,
        twin,
        leads,
        motion,
        original.normalError,
        original.wallDistance,
        original.order,
        portion);
  }

  /** This face, restricted to a part of its side. */
  public Face cut(FacePortion part) {
    return new Face(
        cell,
        element,
        side,
        label,
        neighbour,
        twin,
        leads,
        motion,
        normalError,
        wallDistance,
        order,
        part);
  }

  /** The outward unit normal at its middle. */
  public double[] normal() {
    return Points.column(middle().normals(), 0);
  }

  /** The numbers of its side's vertices in the mesh. */
  public int[] vertices() {
    return element.sideVertices(side);
  }

  public double[] centre() {
    return Points.column(middle().x(), 0);
  }

  /** This face with a twin. It is no longer a wall, so it loses its bend and bulge. */
  public Face joined(int other, int position, boolean leading, @Nullable RigidMotion fromTwin) {
    return new Face(
        cell, element, side, label, other, position, leading, fromTwin, 0, 0, order, portion);
  }

  /** This face in a cell of another index. */
  public Face in(int other) {
    return new Face(
        other,
        element,
        side,
        label,
        neighbour,
        twin,
        leads,
        motion,
        normalError,
        wallDistance,
        order,
        portion);
  }

  public Face labelled(Label other) {
    return new Face(
        cell,
        element,
        side,
        other,
        neighbour,
        twin,
        leads,
        motion,
        normalError,
        wallDistance,
        order,
        portion);
  }

  public Face bent(double angle, double distance) {
    return new Face(
        cell, element, side, label, neighbour, twin, leads, motion, angle, distance, order,
        portion);
  }

  /** Faces are equal if they join the same side of the same element to the same twin. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Face face
        && cell == face.cell
        && side == face.side
        && neighbour == face.neighbour
        && twin == face.twin
        && element.equals(face.element);
  }

  @Override
  public int hashCode() {
    return (element.hashCode() * 31 + side) * 31 + neighbour;
  }
}
