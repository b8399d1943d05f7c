package org.qtdg.linalg.iterative;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.qtdg.base.Workers;
import org.qtdg.linalg.Vectors;

/**
 * The corrections that earlier solves with one matrix made to their guesses. Successive steps in
 * time need much the same ones, so a projection on them does most of a solve (Fischer, 1998). It is
 * Galerkin's for a symmetric matrix, and otherwise the one of least residual.
 */
final class EarlierCorrections {
  /** A projection on so many costs about two iterations. */
  private static final int MOST = 24;

  /** They may take this share of the heap. */
  private static final double OF_THE_HEAP = 0.04;

  /** Vectors are shared among threads in pieces of this length. */
  private static final int CHUNK = 1 << 12;

  /**
   * A correction z with its image A z. Each image is orthogonal to the other pairs' test vectors.
   */
  private record Pair(double[] z, double[] image) {}

  private final List<Pair> pairs = new ArrayList<>();
  private final boolean symmetric;
  private final long room;
  private final Workers workers;

  EarlierCorrections(int unknowns, boolean symmetric, Workers workers) {
    this.symmetric = symmetric;
    this.workers = workers;
    room =
        Math.min(MOST, (long) (OF_THE_HEAP * Runtime.getRuntime().maxMemory() / (16.0 * unknowns)));
  }

  boolean isEmpty() {
    return pairs.isEmpty();
  }

  /** Improves an x that has the residual r. */
  void improve(double[] x, double[] r) {
    combine(x, 1, overlaps(r), Pair::z);
  }

  /** Takes over a correction and its image. */
  void add(double[] z, double[] image) {
    double[] overlaps = overlaps(image);
    combine(z, -1, overlaps, Pair::z);
    combine(image, -1, overlaps, Pair::image);
    double length = symmetric ? Math.sqrt(Vectors.dot(z, image)) : Vectors.norm(image);
    if (length > 0 && Double.isFinite(1 / length) && room > 0) {
      if (pairs.size() == room) {
        pairs.remove(0);
      }
      pairs.add(new Pair(Vectors.scaled(1 / length, z), Vectors.scaled(1 / length, image)));
    }
  }

  private double[] overlaps(double[] r) {
    double[] sums = new double[pairs.size()];
    for (double[] part :
        workers.mapRanges(
            r.length,
            CHUNK,
            (from, to) ->
                pairs.stream()
                    .mapToDouble(
                        pair ->
                            Vectors.dot(symmetric ? pair.z : pair.image, from, r, from, to - from))
                    .toArray())) {
      Vectors.add(sums, 1, part);
    }
    return sums;
  }

  private void combine(
      double[] sum, double sign, double[] weights, Function<Pair, double[]> vector) {
    workers.forRanges(
        sum.length,
        CHUNK,
        (from, to) -> {
          for (int j = 0; j < weights.length; j++) {
            Vectors.add(sum, sign * weights[j], vector.apply(pairs.get(j)), from, to);
          }
        });
  }
}
