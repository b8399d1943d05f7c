package org.qtdg.adapt;

import java.util.Arrays;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.qtdg.dg.Solution;
import org.qtdg.geometry.Frame;
import org.qtdg.geometry.Points;
import org.qtdg.geometry.Quadrature;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.Element;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.reference.ReferencePoints;
import org.qtdg.mesh.reference.Shape;
import org.qtdg.mesh.refine.CellCut;
import org.qtdg.model.BoundaryLaw;
import org.qtdg.polynomial.Projection;
import org.qtdg.problem.Coefficients;
import org.qtdg.problem.Problem;

/**
 * Chooses anisotropic cuts: parallel to a wall with a boundary layer, or across the edges along
 * which u is least smooth.
 */
final class CutDirections {
  /** Edges with under this share of the others' roughness stay whole. It is not measured. */
  private static final double SMOOTH = 0.25;

  /** Limits one step to a 256-fold thinning, since the layer's thickness is only estimated. */
  private static final int MOST_PEELS = 4;

  /** A flow crosses a wall if its normal part exceeds this share of its speed. */
  private static final double CROSSING = 0.1;

  private final Solution solution;
  private final Problem problem;
  private final int p;

  CutDirections(Solution solution) {
    this.solution = solution;
    problem = solution.problem();
    p = solution.method().degree();
  }

  /** The length of the shortest edge from these vertices to the element's others. */
  static double thickness(Element element, Set<Integer> vertices) {
    return Arrays.stream(element.shape().edges())
        .filter(edge -> leaves(element, edge, vertices))
        .mapToDouble(
            edge ->
                Points.distance(
                    Points.column(element.nodes, edge[0]), Points.column(element.nodes, edge[1])))
        .min()
        .orElse(0);
  }

  /** A cut parallel to the wall with the thinnest layer, if the cell cannot resolve that layer. */
  Optional<CellCut> towardsAWall(int cell) {
    Element element = solution.mesh().cell(cell).elements().get(0);
    Optional<CellCut> best = Optional.empty();
    for (Face face : solution.mesh().cell(cell).faces()) {
      if (face.isBoundary()
          || !problem.material(cell).equals(problem.material(face.neighbour()))
          || problem.joint(face) != null) {
        Set<Integer> wall = sideVertices(element, face.side());
        double layers = CellCut.parts(element, wall) ? layers(face, thickness(element, wall)) : 0;
        int times = (int) Math.min(MOST_PEELS, Math.ceil(Math.log(layers / (p + 1)) / Math.log(4)));
        if (times > best.map(CellCut::times).orElse(0)) {
          best = Optional.of(new CellCut(CellCut.Style.PEEL, wall, times));
        }
      }
    }
    return best;
  }

  /**
   * The cell's thickness divided by the layer's. The layer is sqrt(K / rate) thick for a reaction
   * or a flow along the wall, and K / b for a flow of speed b through it.
   */
  private double layers(Face face, double thickness) {

    Quadrature rule = solution.mesh().quadrature(face, 0);
    BoundaryLaw law = problem.law(face, rule);
    Coefficients c =
        problem.material(face.cell()).inside(face.cell(), Points.single(face.element().centre()));
    double[][] normal = Points.single(Points.column(rule.normals(), 0));
    Quadrature centre = new Quadrature(normal, new double[] {1}, normal);
    double k = centre.normalPart(c.diffuse(normal))[0];
    double b = problem.velocities().across(face, rule).across()[0];
    boolean driven =
        law == null
            || law.holdsValue()
            || Vectors.largest(law.coefficient()) + Vectors.largest(law.datum()) > 0;
    if (!driven
        || b < -CROSSING * c.speed()[0]
        || (b > CROSSING * c.speed()[0]
            && law != null
            && law.subject() == BoundaryLaw.Subject.DIFFUSIVE_FLUX)) {
      return 0;
    }
    return thickness
        * Math.max(
            Math.sqrt((Math.abs(c.reaction()[0]) + c.speed()[0] / face.element().diameter()) / k),
            law == null ? 0 : b / k);
  }

  /** Cuts a tensor-product cell in its rough direction if it has one, and else halves the cell. */
  CellCut byRoughness(int cell) {
    Element element = solution.mesh().cell(cell).elements().get(0);
    Shape shape = element.shape();
    if (shape.isSimplex() || shape == Shape.PYRAMID) {
      return CellCut.HALVE;
    }
    double[] roughness =
        Arrays.stream(shape.edges()).mapToDouble(edge -> roughness(cell, element, edge)).toArray();
    for (int side = 0; side < shape.sides().length; side++) {
      Set<Integer> vertices = sideVertices(element, side);
      double[] greatest = new double[2];
      for (int e = 0; e < roughness.length; e++) {
        int crosses = leaves(element, shape.edges()[e], vertices) ? 1 : 0;
        greatest[crosses] = Math.max(greatest[crosses], roughness[e]);
      }
      if (2 * vertices.size() == shape.vertexCount() && greatest[0] < SMOOTH * greatest[1]) {
        return new CellCut(CellCut.Style.SLICE, vertices, 1);
      }
    }
    return CellCut.HALVE;
  }

  /** The size of u's Legendre terms along an edge, from degree p on. */
  private double roughness(int cell, Element element, int[] edge) {
    ReferencePoints line = ReferencePoints.gauss(Shape.SEGMENT, ReferencePoints.INSIDE, p + 3);
    int[][] ends = element.shape().vertices();
    double[][] x = new double[ends[0].length][];
    Arrays.setAll(
        x,
        k ->
            Arrays.stream(line.x[0])
                .map(t -> ends[edge[0]][k] + t * (ends[edge[1]][k] - ends[edge[0]][k]))
                .toArray());
    Quadrature rule = new Quadrature(line.x, line.weights, new double[0][]);
    double[] u = solution.values(cell, element.map(new ReferencePoints(element.shape(), x)));
    Points.add(u, 0, u, -u[0]);
    return rule.norm(new Projection(Frame.of(rule), rule, p - 1).rest(u));
  }

  /** Whether exactly one end of an edge is among the vertices. */
  private static boolean leaves(Element element, int[] edge, Set<Integer> vertices) {
    return vertices.contains(element.vertices[edge[0]])
        != vertices.contains(element.vertices[edge[1]]);
  }

  private static Set<Integer> sideVertices(Element element, int side) {
    return Arrays.stream(element.sideVertices(side)).boxed().collect(Collectors.toSet());
  }
}
