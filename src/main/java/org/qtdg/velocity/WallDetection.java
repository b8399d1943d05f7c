package org.qtdg.velocity;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.qtdg.geometry.Points;
import org.qtdg.geometry.Quadrature;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Label;
import org.qtdg.mesh.topology.FacetAngles;
import org.qtdg.model.BoundaryLaw;
import org.qtdg.model.Term;
import org.qtdg.problem.InletFaces;
import org.qtdg.problem.Material;
import org.qtdg.problem.Problem;

/**
 * Finds where a flow crosses a face only because the face is not quite the curved wall or interface
 * that it stands for. Such a crossing is slight, and goes in and out alike.
 */
final class WallDetection {
  /** Below this share of the speed, beta . n needs no mending. */
  private static final double ROUNDING = 1e-13;

  /** Up to this share of the speed, a net flow is put down to the cells' shape in any case. */
  private static final double FAINT = 1e-4;

  /**
   * The net flow that faceting can give, as a share of the gross one, in two and three dimensions.
   */
  private static final double[] NET = {0, 0.1, 0.2};

  private static final double SLIGHT_PECLET = 0.01;

  /**
   * Between two regions, data with a smaller jump than this share of the speed are meant to have
   * none.
   */
  private static final double IMPORTED_JUMP = 0.2;

  private WallDetection() {}

  /** The crossings that change, with nothing through walls and one value on faceted interfaces. */
  static List<FaceFlux> mend(Problem problem, List<FaceFlux> crossings) {
    List<FaceFlux> mended = new ArrayList<>();
    Map<Label, List<FaceFlux>> walls = new LinkedHashMap<>();
    Map<Set<Material>, List<FaceFlux>> interfaces = new LinkedHashMap<>();
    for (FaceFlux crossing : crossings) {
      Face face = crossing.face();
      boolean carried =
          problem.material(face.cell()).isCarried()
              || (!face.isBoundary() && problem.material(face.neighbour()).isCarried());
      if (carried && (face.isBoundary() || problem.velocities().hasFlow())) {
        // Its walls are known, and its faces have one flux.
        continue;
      }
      if (carried
          && (crossing.still()
              || problem
                  .material(face.cell())
                  .formula(Term.VELOCITY)
                  .equals(problem.material(face.neighbour()).formula(Term.VELOCITY))
              || crossing.gross(crossing.jump()) < IMPORTED_JUMP * crossing.speed())) {
        mended.add(
            crossing.with(
                Vectors.scaled(
                    crossing.still() ? 0 : 0.5, Points.plus(crossing.own(), 1, crossing.other()))));
      } else if (face.isBoundary()) {
        walls.computeIfAbsent(face.label(), key -> new ArrayList<>()).add(crossing);
      } else if (crossing.gross(crossing.jump())
          <= DiscreteVelocity.CONTINUOUS * crossing.speed()) {
        if (crossing.gross(crossing.jump()) > ROUNDING * crossing.speed()) {
          mended.add(crossing.with(crossing.own()));
        }
      } else {
        interfaces
            .computeIfAbsent(
                Set.copyOf(
                    List.of(problem.material(face.cell()), problem.material(face.neighbour()))),
                key -> new ArrayList<>())
            .add(crossing);
      }
    }
    walls.values().forEach(wall -> mended.addAll(closed(problem, wall)));
    interfaces.values().forEach(faces -> mended.addAll(joined(problem, faces)));
    return mended;
  }

  private static List<FaceFlux> closed(Problem problem, List<FaceFlux> wall) {
    if (wall.stream()
        .allMatch(crossing -> crossing.gross(crossing.own()) <= ROUNDING * crossing.speed())) {
      return List.of();
    }
    List<Face> faces = wall.stream().map(FaceFlux::face).toList();
    Set<Face> open =
        InletFaces.spread(
            faces,
            face ->
                !problem
                    .velocities()
                    .across(face, problem.mesh().quadrature(face, 3))
                    .isTangential(),
            face -> true);
    List<FaceFlux> slight =
        wall.stream()
            .filter(
                crossing -> !open.contains(crossing.face()) && crossing.gross(crossing.own()) > 0)
            .toList();
    return cancels(problem, slight, FaceFlux::own)
        ? slight.stream().map(crossing -> shut(problem, crossing)).toList()
        : List.of();
  }

  /**
   * Where u is given and diffusion far outweighs the crossing, only its net flow goes. The scheme
   * then stays exact for polynomials.
   */
  private static FaceFlux shut(Problem problem, FaceFlux crossing) {
    Face face = crossing.face();
    Quadrature middle = face.middle();
    double k =
        middle
            .normalPart(
                problem
                    .material(face.cell())
                    .onSides(face.cell(), middle.x(), face.element())
                    .diffuse(middle.normals()))[0];
    return problem.condition(face).on(face).subject() == BoundaryLaw.Subject.VALUE
            && Vectors.largest(crossing.own()) * face.element().diameter() < SLIGHT_PECLET * k
        ? crossing.plus(-crossing.net())
        : crossing.with(new double[crossing.own().length]);
  }

  private static List<FaceFlux> joined(Problem problem, List<FaceFlux> faces) {
    Material first = problem.material(faces.get(0).face().cell());
    Predicate<FaceFlux> forwards =
        crossing -> problem.material(crossing.face().cell()).equals(first);
    // Refinement hides the kinks from most faces, so the greatest counts for all.
    double bend =
        FAINT
            + FacetAngles.greatestBend(
                faces.stream()
                    .map(
                        crossing ->
                            forwards.test(crossing)
                                ? crossing.face()
                                : problem.mesh().twin(crossing.face()))
                    .toList());
    double speed =
        faces.stream()
            .filter(crossing -> crossing.speed() > 0)
            .mapToDouble(crossing -> crossing.speed() / crossing.measure())
            .max()
            .orElse(0);
    if (faces.stream().anyMatch(crossing -> Vectors.largest(crossing.jump()) > bend * speed)
        || !cancels(problem, faces, FaceFlux::jump)) {
      return List.of();
    }
    boolean along =
        faces.stream().allMatch(crossing -> Vectors.largest(crossing.own()) <= bend * speed)
            && cancels(
                problem,
                faces,
                crossing -> Vectors.scaled(forwards.test(crossing) ? 1 : -1, crossing.own()));
    return faces.stream()
        .map(
            crossing ->
                crossing.with(
                    along || crossing.still() ? new double[crossing.own().length] : crossing.own()))
        .toList();
  }

  /** Whether what goes in comes out again. A steady seepage, however slight, does not. */
  private static boolean cancels(
      Problem problem, List<FaceFlux> faces, Function<FaceFlux, double[]> flow) {
    double net = 0;
    double gross = 0;
    double speed = 0;
    for (FaceFlux crossing : faces) {
      net += Vectors.dot(crossing.weights(), flow.apply(crossing));
      gross += crossing.gross(flow.apply(crossing));
      speed += crossing.speed();
    }
    return Math.abs(net) <= NET[problem.mesh().dimension() - 1] * gross
        || (Math.abs(net) <= FAINT * speed && problem.mesh().dimension() > 1);
  }
}
