package org.qtdg.linalg.iterative;

import java.util.Arrays;
import java.util.BitSet;

/**
 * The prolongation of smoothed aggregation (Vanek, Mandel and Brezina), for a matrix that nearly
 * annihilates constants.
 */
final class SmoothedAggregation {
  /** A coupling is strong if it is this share of the strongest of both its ends. */
  private static final double STRONG = 0.25;

  private static final double DAMPING = 2.0 / 3;

  private final SparseMatrix a;
  private final BitSet strong = new BitSet();

  /**
   * The aggregate of each unknown, or -1 for one that is coupled so weakly that smoothing suffices.
   */
  private final int[] aggregate;

  private int count;

  SmoothedAggregation(SparseMatrix a) {
    this.a = a;
    markStrong();
    aggregate = new int[a.height()];
    Arrays.fill(aggregate, -1);
    for (int i = 0; i < aggregate.length; i++) {
      seed(i);
    }
    int[] seeded = aggregate.clone();
    for (int i = 0; i < aggregate.length; i++) {
      attach(i, seeded);
    }
  }

  private void markStrong() {
    double[] diagonal = a.diagonal();
    double[] strongest = new double[a.height()];
    for (int i = 0; i < strongest.length; i++) {
      strongest[i] = 0.02 * diagonal[i];
      for (int k = a.starts()[i]; k < a.starts()[i + 1]; k++) {
        strongest[i] = Math.max(strongest[i], a.columns()[k] == i ? 0 : -a.values()[k]);
      }
    }
    for (int i = 0; i < strongest.length; i++) {
      for (int k = a.starts()[i]; k < a.starts()[i + 1]; k++) {
        if (a.columns()[k] != i
            && -a.values()[k] > STRONG * Math.max(strongest[i], strongest[a.columns()[k]] / 4)) {
          strong.set(k);
        }
      }
    }
  }

  /** An unknown whose strong neighbours are all free starts an aggregate with them. */
  private void seed(int i) {
    int first = strong.nextSetBit(a.starts()[i]);
    int end = a.starts()[i + 1];
    boolean free = aggregate[i] < 0 && first >= 0 && first < end;
    for (int k = first; free && k < end; k++) {
      free = !strong.get(k) || aggregate[a.columns()[k]] < 0;
    }
    if (free) {
      aggregate[i] = count;
      for (int k = first; k < end; k++) {
        aggregate[a.columns()[k]] = strong.get(k) ? count : aggregate[a.columns()[k]];
      }
      count++;
    }
  }

  /** Adds a remaining unknown to the aggregate that it is most strongly coupled to. */
  private void attach(int i, int[] seeded) {
    double pull = 0;
    for (int k = a.starts()[i]; k < a.starts()[i + 1] && seeded[i] < 0; k++) {
      if (seeded[a.columns()[k]] >= 0 && -a.values()[k] > pull) {
        pull = -a.values()[k];
        aggregate[i] = seeded[a.columns()[k]];
      }
    }
  }

  /** Constants on the aggregates, after one Jacobi step along the strong couplings. */
  SparseMatrix prolongation() {
    SparseMatrix.Builder p = new SparseMatrix.Builder(a.height(), count);
    for (int i = 0; i < aggregate.length; i++) {
      double pull = 0;
      double excess = 0;
      for (int k = a.starts()[i]; k < a.starts()[i + 1]; k++) {
        pull -= isUsed(k) ? a.values()[k] : 0;
        excess += a.values()[k];
      }
      if (aggregate[i] >= 0) {
        p.add(aggregate[i], pull > 0 ? 1 - DAMPING : 1);
        for (int k = a.starts()[i]; k < a.starts()[i + 1]; k++) {
          if (isUsed(k)) {
            p.add(
                aggregate[a.columns()[k]], -DAMPING * a.values()[k] / (pull + Math.max(0, excess)));
          }
        }
      }
      p.endRow();
    }
    return p.build();
  }

  /** For each aggregate, where one of its unknowns lies. */
  double[][] place(double[][] x) {
    double[][] places = new double[x.length][count];
    for (int i = 0; i < aggregate.length; i++) {
      for (int k = 0; k < x.length && aggregate[i] >= 0; k++) {
        places[k][aggregate[i]] = x[k][i];
      }
    }
    return places;
  }

  private boolean isUsed(int k) {
    return strong.get(k) && aggregate[a.columns()[k]] >= 0;
  }
}
