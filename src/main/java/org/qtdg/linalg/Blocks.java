package org.qtdg.linalg;

/** Many square matrices of one size, in some {@link Precision}. */
public sealed interface Blocks
    permits BlockArray, FloatBlockArray, TriangleArray, FloatTriangleArray {
  /** Matrix k, which the caller must not change. */
  Matrix get(int k);

  void set(int k, Matrix block);

  /**
   * y += factor B x, where B is the top left corner of matrix k, or of its transpose, with this
   * height and width.
   */
  void multiplyAdd(
      int k,
      boolean transposed,
      int height,
      int width,
      double factor,
      double[] x,
      int xStart,
      double[] y,
      int yStart);
}
