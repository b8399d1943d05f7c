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
import org.qtdg.problem.Coefficients;
import org.qtdg.problem.InletFaces;
import org.qtdg.problem.Material;
import org.qtdg.problem.Problem;
import org.qtdg.problem.VelocityOrigin;

/**
 * Finds where a flow crosses a face only because the face approximates a curved wall or interface.
 * Such a flow is slight, and its inward and outward parts cancel. The thresholds are judgements,
 * not measurements.
 */
final class WallDetection {
  /** Below this share of the speed, beta . n is rounding error. */
  private static final double ROUNDING = 1e-13;

  /** A net flow up to this share of the speed is always put down to faceting. */
  private static final double NEGLIGIBLE_FLOW = 1e-4;

  /** The net flow that faceting can give, as a share of the gross flow, by dimension. */
  private static final double[] FACETING_SHARE = {0, 0.1, 0.2};

  /** Below this cell Peclet number, diffusion far outweighs the flow through a facet. */
  private static final double SLIGHT_PECLET = 0.01;

  /** Imported data that jump by less than this share of the speed are taken to be continuous. */
  private static final double IMPORTED_JUMP = 0.2;

  private WallDetection() {}

  /** The fluxes that change: to zero on walls, and to a single value on faceted interfaces. */
  static List<FaceFlux> corrections(Problem problem, List<FaceFlux> fluxes) {
    List<FaceFlux> corrected = new ArrayList<>();
    Map<Label, List<FaceFlux>> walls = new LinkedHashMap<>();
    Map<Set<Material>, List<FaceFlux>> interfaces = new LinkedHashMap<>();
    for (FaceFlux flux : fluxes) {
      Face face = flux.face();
      VelocityOrigin origin = VelocityOrigin.of(problem, face);
      if (origin.isFinalOn(face)) {
        continue;
      }
      if (origin.isDiscrete()
          && (flux.hasStagnantSide()
              || problem
                  .material(face.cell())
                  .formula(Term.VELOCITY)
                  .equals(problem.material(face.neighbour()).formula(Term.VELOCITY))
              || flux.gross(flux.jump()) < IMPORTED_JUMP * flux.speed())) {
        corrected.add(
            flux.with(
                Vectors.scaled(
                    flux.hasStagnantSide() ? 0 : 0.5, Points.plus(flux.own(), 1, flux.other()))));
      } else if (face.isBoundary()) {
        walls.computeIfAbsent(face.label(), key -> new ArrayList<>()).add(flux);
      } else if (flux.gross(flux.jump()) <= DiscreteVelocity.CONTINUOUS * flux.speed()) {
        if (flux.gross(flux.jump()) > ROUNDING * flux.speed()) {
          corrected.add(flux.with(flux.own()));
        }
      } else {
        interfaces
            .computeIfAbsent(
                Set.copyOf(
                    List.of(problem.material(face.cell()), problem.material(face.neighbour()))),
                key -> new ArrayList<>())
            .add(flux);
      }
    }
    walls.values().forEach(wall -> corrected.addAll(closeWall(problem, wall)));
    interfaces.values().forEach(faces -> corrected.addAll(matchInterface(problem, faces)));
    return corrected;
  }

  private static List<FaceFlux> closeWall(Problem problem, List<FaceFlux> wall) {
    if (wall.stream().allMatch(flux -> flux.gross(flux.own()) <= ROUNDING * flux.speed())) {
      return List.of();
    }
    List<Face> faces = wall.stream().map(FaceFlux::face).toList();
    Predicate<Face> crossed =
        face ->
            !problem.velocities().across(face, problem.mesh().quadrature(face, 3)).isTangential();
    Set<Face> open = InletFaces.floodFill(faces, crossed, face -> true);
    List<FaceFlux> slight =
        wall.stream()
            .filter(flux -> !open.contains(flux.face()) && flux.gross(flux.own()) > 0)
            .toList();
    return cancels(problem, slight, FaceFlux::own)
        ? slight.stream().map(flux -> closeFace(problem, flux)).toList()
        : List.of();
  }

  /**
   * Removes the flow through a wall's face. Where u is given and diffusion dominates, only the mean
   * is removed, so that the scheme stays exact for polynomials.
   */
  private static FaceFlux closeFace(Problem problem, FaceFlux flux) {
    Face face = flux.face();
    Quadrature middle = face.middle();
    Coefficients c = problem.material(face.cell()).onSides(face.cell(), middle.x(), face.element());
    double k = middle.normalPart(c.diffuse(middle.normals()))[0];
    return problem.condition(face).on(face).subject() == BoundaryLaw.Subject.VALUE
            && Vectors.largest(flux.own()) * face.element().diameter() < SLIGHT_PECLET * k
        ? flux.plus(-flux.net())
        : flux.with(new double[flux.own().length]);
  }

  private static List<FaceFlux> matchInterface(Problem problem, List<FaceFlux> faces) {
    Material first = problem.material(faces.get(0).face().cell());
    Predicate<FaceFlux> forwards = flux -> problem.material(flux.face().cell()).equals(first);
    // Refinement hides the kinks from most faces, so the greatest counts for all.
    Function<FaceFlux, Face> oriented =
        flux -> forwards.test(flux) ? flux.face() : problem.mesh().twin(flux.face());
    double normalError =
        NEGLIGIBLE_FLOW + FacetAngles.greatestBend(faces.stream().map(oriented).toList());
    double speed =
        faces.stream()
            .filter(flux -> flux.speed() > 0)
            .mapToDouble(flux -> flux.speed() / flux.measure())
            .max()
            .orElse(0);
    if (faces.stream().anyMatch(flux -> Vectors.largest(flux.jump()) > normalError * speed)
        || !cancels(problem, faces, FaceFlux::jump)) {
      return List.of();
    }
    boolean along =
        faces.stream().allMatch(flux -> Vectors.largest(flux.own()) <= normalError * speed)
            && cancels(
                problem, faces, flux -> Vectors.scaled(forwards.test(flux) ? 1 : -1, flux.own()));
    return faces.stream()
        .map(
            flux ->
                flux.with(
                    along || flux.hasStagnantSide() ? new double[flux.own().length] : flux.own()))
        .toList();
  }

  /** Whether what goes in comes out again. A steady seepage, however slight, does not. */
  private static boolean cancels(
      Problem problem, List<FaceFlux> faces, Function<FaceFlux, double[]> flow) {
    double net = 0;
    double gross = 0;
    double speed = 0;
    for (FaceFlux flux : faces) {
      net += Vectors.dot(flux.weights(), flow.apply(flux));
      gross += flux.gross(flow.apply(flux));
      speed += flux.speed();
    }
    return Math.abs(net) <= FACETING_SHARE[problem.mesh().dimension() - 1] * gross
        || (Math.abs(net) <= NEGLIGIBLE_FLOW * speed && problem.mesh().dimension() > 1);
  }
}
