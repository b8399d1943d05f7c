package org.qtdg.output.picture;

import java.util.Optional;
import org.qtdg.geometry.Points;
import org.qtdg.mesh.Mesh;

/**
 * Where u is greatest, as pictures mark it.
 *
 * @param at in the user's coordinates, unless it comes from {@link #in}
 */
public record HotSpot(double[] at, String label) {
  /** The colour of its mark, which is not on the colour bar. */
  static final int RGB = 0xe01b24;

  /** A plane through it is moved by this share of the way to the middle of its cell. */
  private static final double INWARDS = 1e-3;

  /** The hot spot with its value, given as text with its unit. A point source has none. */
  public static HotSpot of(double[] at, Optional<String> value) {
    return new HotSpot(at, "max " + value.orElse("unbounded"));
  }

  /** A point just inside its cell, since a plane along a face would cut both sides or neither. */
  double[] towards(double[] centre) {
    return Points.plus(at, INWARDS, Points.plus(centre, -1, at));
  }

  /** The same place in a mesh's own coordinates. */
  HotSpot in(Mesh mesh) {
    return new HotSpot(Points.column(mesh.embedding().toOwn(Points.single(at)), 0), label);
  }
}
