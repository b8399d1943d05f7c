package org.qtdg.mesh;

/**
 * The kind of solid that a mesh is a section of. The radius is the user's x, unless x is the axis.
 */
public enum Symmetry {
  PLANE(0, 1),
  AXISYMMETRIC(1, 2 * Math.PI),
  AXISYMMETRIC_ABOUT_X(1, 2 * Math.PI),
  SPHERICAL(2, 4 * Math.PI);

  /** Measures hold the factor {@code angle} r^{@code power}. */
  public final int power;

  final double angle;

  Symmetry(int power, double angle) {
    this.power = power;
    this.angle = angle;
  }
}
