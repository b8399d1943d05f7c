package org.qtdg.dg;

import org.jspecify.annotations.Nullable;
import org.qtdg.linalg.Matrix;
import org.qtdg.linalg.Vectors;

/**
 * The integrals of c u v for the capacity c: a block for each cell. The bases are orthonormal, so a
 * constant c gives a multiple of the identity, which is kept as one number.
 */
public final class MassMatrix {
  private final int size;
  private final double[] multiples;
  private final @Nullable Matrix[] blocks;

  MassMatrix(int size, double[] multiples, @Nullable Matrix[] blocks) {
    this.size = size;
    this.multiples = multiples;
    this.blocks = blocks;
  }

  public double[] times(double[] x) {
    double[] y = new double[x.length];
    for (int cell = 0; cell < blocks.length; cell++) {
      Matrix block = blocks[cell];
      if (block == null) {
        Vectors.add(y, multiples[cell], x, cell * size, (cell + 1) * size);
      } else {
        block.multiplyAdd(1, x, cell * size, y, cell * size);
      }
    }
    return y;
  }

  /** The trace of a cell's block, which is 0 only if the cell stores nothing. */
  public double trace(int cell) {
    Matrix block = blocks[cell];
    return block == null ? size * multiples[cell] : block.trace();
  }

  /** Adds a multiple of a cell's block to a matrix. */
  void addTo(Matrix target, double factor, int cell) {
    Matrix block = blocks[cell];
    if (block != null) {
      target.add(factor, block);
    }
    for (int i = 0; block == null && i < size; i++) {
      target.add(i, i, factor * multiples[cell]);
    }
  }
}
