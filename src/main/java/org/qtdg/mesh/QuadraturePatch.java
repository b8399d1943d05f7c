package org.qtdg.mesh;

import java.util.Arrays;
import java.util.List;
import org.qtdg.geometry.Points;
import org.qtdg.geometry.Quadrature;
import org.qtdg.mesh.reference.ReferencePoints;
import org.qtdg.mesh.reference.Shape;

/**
 * A part of an element or of one of its sides: a box in the unit cube, under the collapsed (Duffy)
 * map. Halving along one axis thus resolves a thin layer along any side in a few steps.
 */
public record QuadraturePatch(Element element, int side, double[] low, double[] high) {
  public static QuadraturePatch of(Element element) {
    return whole(element, ReferencePoints.INSIDE, element.shape().dimension());
  }

  /** The whole of a leading face, in two or three dimensions. */
  public static QuadraturePatch of(Face face) {
    return whole(face.element(), face.side(), face.element().shape().dimension() - 1);
  }

  private static QuadraturePatch whole(Element element, int side, int dimension) {
    double[] ones = new double[dimension];
    Arrays.fill(ones, 1);
    return new QuadraturePatch(element, side, new double[dimension], ones);
  }

  public int dimension() {
    return low.length;
  }

  /** Its extent along an axis, as a share of the whole. */
  public double share(int axis) {
    return high[axis] - low[axis];
  }

  public List<QuadraturePatch> halves(int axis) {
    double[] upper = low.clone();
    double[] lower = high.clone();
    upper[axis] = (low[axis] + high[axis]) / 2;
    lower[axis] = upper[axis];
    return List.of(
        new QuadraturePatch(element, side, low, lower),
        new QuadraturePatch(element, side, upper, high));
  }

  /** Points whose convex hull is the patch, or nearly so if it is curved. */
  public Quadrature hull() {
    return points(
        ReferencePoints.lattice(
            Shape.SEGMENT, ReferencePoints.INSIDE, Math.min(2, element.order())));
  }

  /** The midpoint rule on the patch. */
  public Quadrature middle() {
    return points(ReferencePoints.gauss(Shape.SEGMENT, ReferencePoints.INSIDE, 1));
  }

  /** The axis along which it is longest in space. */
  public int longestAxis() {
    double[][] x = points(ReferencePoints.lattice(Shape.SEGMENT, ReferencePoints.INSIDE, 1)).x();
    double[] lengths = new double[dimension()];
    int longest = 0;
    for (int k = 0; k < lengths.length; k++) {
      for (int corner = 0; corner < x[0].length; corner++) {
        lengths[k] +=
            Points.distance(Points.column(x, corner), Points.column(x, corner ^ (1 << k)));
      }
      longest = lengths[k] > lengths[longest] ? k : longest;
    }
    return longest;
  }

  /** A rule for products of two polynomials of this degree. The collapse takes one more point. */
  Quadrature quadrature(int degree) {
    return points(
        ReferencePoints.gauss(Shape.SEGMENT, ReferencePoints.INSIDE, element.ruleSize(degree) + 1));
  }

  private Quadrature points(ReferencePoints line) {
    return element.image(side, ReferencePoints.inBox(element.shape(), side, low, high, line));
  }
}
