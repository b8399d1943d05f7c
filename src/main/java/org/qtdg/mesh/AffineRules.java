package org.qtdg.mesh;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.qtdg.base.Hot;
import org.qtdg.geometry.Points;
import org.qtdg.geometry.Quadrature;
import org.qtdg.mesh.reference.ReferencePoints;
import org.qtdg.mesh.reference.Shape;

/**
 * The Gauss rules of many affine elements of one shape at once. They are those of {@link
 * Mesh#quadrature}, interleaved: point q of element l is at {@code q * count + l}.
 */
public final class AffineRules {
  private final Element[] elements;
  private final Shape shape;
  private final int count;
  private final int d;

  /** For elements to which these rules {@link #apply}. */
  public AffineRules(Element... elements) {
    this.elements = elements;
    shape = elements[0].shape();
    count = elements.length;
    d = shape.dimension();
  }

  /**
   * Whether these are the rules of an element: it is affine, its sides are not points, and no
   * radius weights them.
   */
  public static boolean apply(Mesh mesh, Element element) {
    return element.isAffine() && mesh.dimension() > 1 && !mesh.isRadial();
  }

  /** The number of points inside an element. */
  public static int pointsInside(Element element, int degree) {
    return gauss(element.shape(), degree).size();
  }

  /** The number of points on a side. */
  public static int pointsOnSide(Element element, int side, int degree) {
    return gauss(element.shape().sideShape(side), degree).size();
  }

  private static ReferencePoints gauss(Shape shape, int degree) {
    return ReferencePoints.gauss(shape, ReferencePoints.INSIDE, degree + 1);
  }

  /** The rules inside, for products of two polynomials of this degree. */
  public Quadrature inside(int degree) {
    double[][] origin = vertices(l -> 0);
    double[][][] edges = new double[d][][];
    Arrays.setAll(edges, j -> edge(origin, l -> shape.axisVertex(j)));
    double[] determinants = new double[count];
    double[][] cofactors = areaVectors(Arrays.copyOfRange(edges, 1, d));
    for (int i = 0; i < d; i++) {
      Points.addProduct(determinants, edges[0][i], cofactors[i]);
    }
    double[] volumes = new double[count];
    Arrays.setAll(volumes, l -> elements[l].orientation * determinants[l]);
    ReferencePoints rule = gauss(shape, degree);
    return new Quadrature(map(origin, edges, rule), outer(rule.weights, volumes), new double[0][]);
  }

  /** The rules on each side in turn. */
  public List<Quadrature> onEachSide(int degree) {
    List<Quadrature> rules = new ArrayList<>();
    for (int side = 0; side < shape.sides().length; side++) {
      int[] same = new int[count];
      Arrays.fill(same, side);
      rules.add(onSides(same, degree));
    }
    return rules;
  }

  /** The rules on one side of each element. These sides must have one shape. */
  public Quadrature onSides(int[] sides, int degree) {
    int[][] corners = shape.sides();
    int last = corners[sides[0]].length - 1;
    double[][] origin = vertices(l -> corners[sides[l]][0]);
    double[][][] edges = new double[d - 1][][];
    Arrays.setAll(edges, j -> edge(origin, l -> corners[sides[l]][j == 0 ? 1 : last]));
    double[][] normals = areaVectors(edges);
    double[] areas = Points.lengths(normals);
    ReferencePoints rule = gauss(shape.sideShape(sides[0]), degree);
    for (int i = 0; i < d; i++) {
      double[] all = new double[rule.size() * count];
      for (int l = 0; l < count; l++) {
        all[l] = elements[l].orientation * normals[i][l] / areas[l];
      }
      for (int at = count; at < all.length; at += count) {
        System.arraycopy(all, 0, all, at, count);
      }
      normals[i] = all;
    }
    return new Quadrature(map(origin, edges, rule), outer(rule.weights, areas), normals);
  }

  /** As {@link Shape#areaVector}, given the edges of each side. */
  private double[][] areaVectors(double[][][] edges) {
    double[][] a = edges[0];
    double[][] b = edges[d - 2];
    double[][] vectors = Points.zeros(d, count);
    for (int k = 0; k < d; k++) {
      int i = (k + 1) % d;
      int j = (k + 2) % d;
      for (int l = 0; l < count; l++) {
        vectors[k][l] = d == 2 ? (1 - 2 * k) * a[i][l] : a[i][l] * b[j][l] - a[j][l] * b[i][l];
      }
    }
    return vectors;
  }

  /** One vertex of each element, as {@code [axis][element]}. */
  private double[][] vertices(IntUnaryOperator vertexOf) {
    double[][] x = Points.zeros(d, count);
    for (int l = 0; l < count; l++) {
      int vertex = vertexOf.applyAsInt(l);
      double[][] nodes = elements[l].nodes;
      for (int i = 0; i < d; i++) {
        x[i][l] = nodes[i][vertex];
      }
    }
    return x;
  }

  private double[][] edge(double[][] origin, IntUnaryOperator endOf) {
    double[][] edge = vertices(endOf);
    for (int i = 0; i < d; i++) {
      Points.add(edge[i], -1, origin[i], 0);
    }
    return edge;
  }

  /** The origin is added last, so that a small element far from 0 keeps its digits. */
  private double[][] map(double[][] origin, double[][][] edges, ReferencePoints rule) {
    double[] ones = new double[rule.size()];
    Arrays.fill(ones, 1);
    double[][] x = Points.zeros(d, rule.size() * count);
    for (int i = 0; i < d; i++) {
      for (int j = 0; j < edges.length; j++) {
        addOuter(x[i], rule.x[j], edges[j][i]);
      }
      addOuter(x[i], ones, origin[i]);
    }
    return x;
  }

  private static double[] outer(double[] ofPoints, double[] ofElements) {
    double[] product = new double[ofPoints.length * ofElements.length];
    addOuter(product, ofPoints, ofElements);
    return product;
  }

  @Hot
  private static void addOuter(double[] sum, double[] ofPoints, double[] ofElements) {
    for (int q = 0; q < ofPoints.length; q++) {
      double factor = ofPoints[q];
      int start = q * ofElements.length;
      for (int l = 0; l < ofElements.length; l++) {
        sum[start + l] += factor * ofElements[l];
      }
    }
  }
}
