package org.qtdg.problem;

import org.qtdg.mesh.Face;

/** Where the velocity of a material comes from. On a face between two, the later constant holds. */
public enum VelocityOrigin {
  NONE,
  /** A formula, which has exact derivatives and can be searched for rough places. */
  FORMULA,
  /** Imported data, which are neither tangent to this mesh's walls nor free of divergence. */
  DATA,
  /** The case's solved flow, which balances in each cell. Data used beside it are trusted too. */
  FLOW;

  /**
   * The direction of a computed or imported velocity may be off by this angle, about one degree.
   */
  private static final double DIRECTION_ERROR = 0.02;

  /** The origin of the flow through a face. */
  public static VelocityOrigin of(Problem problem, Face face) {
    VelocityOrigin own = problem.material(face.cell()).velocityOrigin();
    VelocityOrigin other =
        face.isBoundary() ? NONE : problem.material(face.neighbour()).velocityOrigin();
    return own.compareTo(other) > 0 ? own : other;
  }

  /** Whether the velocity is given cell by cell, so that its derivatives are not to be trusted. */
  public boolean isDiscrete() {
    return this == DATA || this == FLOW;
  }

  /**
   * Whether beta . n on a face needs no correction. {@link FaceVelocity} closes the walls of data.
   */
  public boolean isFinalOn(Face face) {
    return this == FLOW || (this == DATA && face.isBoundary());
  }

  /** The angle by which a flow along a face may seem to cross it. */
  double directionError(Face face) {
    return isDiscrete() ? DIRECTION_ERROR : face.isBoundary() ? face.normalError() : 0;
  }
}
