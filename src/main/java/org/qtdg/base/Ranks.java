package org.qtdg.base;

import java.io.Serializable;
import java.util.BitSet;
import java.util.List;

/**
 * The MPI processes that share one solve. Each owns a contiguous range of the cells, which are
 * ordered so that any such range is compact in space.
 */
public interface Ranks {
  /** One process that owns everything. */
  Ranks ALONE =
      new Ranks() {
        @Override
        public int rank() {
          return 0;
        }

        @Override
        public int size() {
          return 1;
        }

        @Override
        public <T extends Serializable> List<T> gather(T own) {
          return List.of(own);
        }
      };

  int rank();

  int size();

  /** Gathers one value from each rank. All must call it; if one has failed, all throw. */
  <T extends Serializable> List<T> gather(T own);

  /** The sums of some numbers over all ranks. */
  default double[] sum(double... own) {
    double[] sums = new double[own.length];
    for (double[] part : gather(own)) {
      for (int k = 0; k < sums.length; k++) {
        sums[k] += part[k];
      }
    }
    return sums;
  }

  /** The first cell that a rank owns, out of {@code cells} in the whole mesh. */
  default int first(int rank, int cells) {
    return (int) ((long) cells * rank / size());
  }

  default Share share(int cells) {
    return new Share(first(rank(), cells), first(rank() + 1, cells));
  }

  /** The cells of one rank, from {@code first} (inclusive) to {@code end} (exclusive). */
  record Share(int first, int end) {
    public int size() {
      return end - first;
    }

    public boolean holds(int cell) {
      return cell >= first && cell < end;
    }

    /** These cells and one layer of neighbours, in ascending order. */
    public int[] withNeighbours(int[][] graph) {
      BitSet cells = new BitSet();
      for (int i = first; i < end; i++) {
        for (int j : graph[i]) {
          cells.set(j);
        }
      }
      return cells.stream().toArray();
    }
  }
}
