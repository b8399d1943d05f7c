package org.qtdg.field;

import org.qtdg.expr.Monomials;
import org.qtdg.expr.Range;
import org.qtdg.geometry.Frame;

/**
 * A coefficient with one or more components, evaluated cell by cell. Points are in the mesh's own
 * coordinates, as {@code [axis][point]}. It is thread-safe.
 */
public interface Field {
  /** The values {@code [component][point]}. */
  double[][] values(int cell, double[][] x);

  /**
   * The Taylor coefficients {@code [component][monomial]} about the frame's centre, in its
   * coordinates. They are not finite where there is no series.
   */
  double[][] series(int cell, Frame frame, Monomials monomials);

  /**
   * The same for several cells at once, with coefficient i of cell l at {@code i * cells.length +
   * l}.
   */
  double[][] series(int[] cells, Frame[] frames, Monomials monomials);

  /**
   * Each component's range on the convex hull of some points.
   *
   * @param reach how much variation the quadrature rule resolves, in radians or factors of e
   */
  Range[] range(int cell, double[][] corners, double reach);

  /**
   * What each component would be if none of its parts cancelled: the scale of its rounding error.
   */
  Field magnitude();

  /** Whether it can jump, so that it matters from which side a face is approached. */
  boolean jumps();

  /** Whether it depends on the cell, so that points of several cells cannot be batched. */
  boolean dependsOnTheCell();

  boolean isPolynomial(int greatestDegree);
}
