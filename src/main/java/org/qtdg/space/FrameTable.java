package org.qtdg.space;

import java.util.Arrays;
import org.qtdg.geometry.Frame;

/** The {@link Frame}s of all cells in one array. */
public final class FrameTable {
  private final int d;

  /** For each cell, its centre and then the rows of its frame. */
  private final double[] numbers;

  FrameTable(int cells, int dimension) {
    d = dimension;
    numbers = new double[cells * d * (d + 1)];
  }

  void set(int cell, Frame frame) {
    for (int i = 0; i <= d; i++) {
      System.arraycopy(
          i == 0 ? frame.centre() : frame.rows()[i - 1], 0, numbers, start(cell, i), d);
    }
  }

  private int start(int cell, int row) {
    return (cell * (d + 1) + row) * d;
  }

  public Frame get(int cell) {
    double[][] rows = new double[d][];
    for (int i = 0; i < d; i++) {
      rows[i] = Arrays.copyOfRange(numbers, start(cell, i + 1), start(cell, i + 2));
    }
    return new Frame(Arrays.copyOfRange(numbers, start(cell, 0), start(cell, 1)), rows);
  }

  public FrameBatch of(int[] cells) {
    Frame[] each = new Frame[cells.length];
    Arrays.setAll(each, lane -> get(cells[lane]));
    return FrameBatch.of(each);
  }
}
