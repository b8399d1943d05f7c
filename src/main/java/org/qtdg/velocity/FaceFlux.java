package org.qtdg.velocity;

import java.util.Arrays;
import org.qtdg.geometry.Points;
import org.qtdg.geometry.Quadrature;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.Face;
import org.qtdg.model.Term;
import org.qtdg.problem.Material;
import org.qtdg.problem.Problem;
import org.qtdg.problem.VelocityOrigin;

/**
 * The flow across a leading face, at the points of the scheme's rule.
 *
 * @param own beta . n from its cell
 * @param other beta . n from the neighbour, with the same n. On the boundary it is {@code own}
 * @param speed the integral of |beta| on the side where that is greater
 * @param hasStagnantSide whether beta is zero on one of the sides
 */
record FaceFlux(
    Face face,
    double[] weights,
    double[] own,
    double[] other,
    double speed,
    boolean hasStagnantSide) {
  static FaceFlux of(Problem problem, Face face, int degree) {
    Quadrature rule = problem.rules().of(face, degree);
    double[][] mine = problem.velocities().on(face, rule);
    double[] own = rule.normalPart(mine);
    double speed = rule.integral(Points.lengths(mine));
    if (!mayJump(problem, face)) {
      FaceFlux result = new FaceFlux(face, rule.weights(), own, own, speed, speed == 0);
      return face.isBoundary() && VelocityOrigin.of(problem, face) == VelocityOrigin.DATA
          ? result.withAccurateTotal(problem)
          : result;
    }
    Face twin = problem.mesh().twin(face);
    Quadrature back = problem.rules().of(twin, degree);
    double[][] theirs = problem.velocities().on(twin, back);
    double beyond = back.integral(Points.lengths(theirs));
    return new FaceFlux(
        face,
        rule.weights(),
        own,
        Vectors.scaled(-1, back.normalPart(theirs)),
        Math.max(speed, beyond),
        speed == 0 || beyond == 0);
  }

  /** Data have kinks inside faces, so a fixed fine rule gives the same total at every degree. */
  private FaceFlux withAccurateTotal(Problem problem) {
    if (gross(own) <= 1e-12 * speed) {
      return this;
    }
    Quadrature fine = problem.mesh().quadrature(face, 12);
    return plus(fine.integral(fine.normalPart(problem.velocities().on(face, fine))) - net());
  }

  /** Whether the two sides of a face can disagree. */
  static boolean mayJump(Problem problem, Face face) {
    Material material = problem.material(face.cell());
    return !face.isBoundary()
        && (face.isOutline()
            || !material.equals(problem.material(face.neighbour()))
            || material.field(Term.VELOCITY).jumps()
            || !face.label().groups().isEmpty());
  }

  double measure() {
    return Arrays.stream(weights).sum();
  }

  /** The net flow out of its cell. */
  double net() {
    return Vectors.dot(weights, own);
  }

  /** The integral of the absolute value. */
  double gross(double[] values) {
    double sum = 0;
    for (int q = 0; q < values.length; q++) {
      sum += weights[q] * Math.abs(values[q]);
    }
    return sum;
  }

  double[] jump() {
    return Points.plus(own, -1, other);
  }

  /** This flux with the same given values on both sides. */
  FaceFlux with(double[] across) {
    return new FaceFlux(face, weights, across, across, speed, hasStagnantSide);
  }

  /** This flux with a total added, spread evenly over the face. */
  FaceFlux plus(double flux) {
    double[] mine = own.clone();
    double[] theirs = other.clone();
    Points.add(mine, 0, own, flux / measure());
    Points.add(theirs, 0, other, flux / measure());
    return new FaceFlux(face, weights, mine, theirs, speed, hasStagnantSide);
  }
}
