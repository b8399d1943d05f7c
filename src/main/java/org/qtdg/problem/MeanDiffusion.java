package org.qtdg.problem;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.DoubleStream;
import org.qtdg.field.Input;
import org.qtdg.geometry.Points;
import org.qtdg.linalg.Vectors;

/**
 * The mean of K, or of its trace, on the line from the least to the greatest u of a cell. With it a
 * linear u carries the flux that Kirchhoff's transform gives, however steeply K varies.
 *
 * @param ends the two ends of that line
 * @param slopes the derivatives of the logarithm of the mean by the u at each end
 * @param contrast the greatest K on the line over the least
 */
public record MeanDiffusion(double value, double[][] ends, double[] slopes, double contrast) {
  /** The integral's tolerance lies below that of the iteration. */
  private static final double TOLERANCE = 1e-11;

  /** The slopes are difference quotients over this share of u, about the root of the tolerance. */
  private static final double DIFFERENCE = 1e-5;

  /** These bound the work on a K that is noisy or has a pole. */
  private static final int MOST_LEVELS = 40;

  private static final int MOST_PIECES = 2000;

  /** The mean in a cell. It is 0 if no u there is admissible. */
  public static MeanDiffusion of(Problem problem, int cell, Input u) {
    double[][] outline = problem.mesh().cell(cell).outline();
    double[] values = u.values(cell, outline);
    int low = 0;
    int high = 0;
    for (int q = 0; q < values.length; q++) {
      low = values[q] < values[low] ? q : low;
      high = values[q] >= values[high] ? q : high;
    }
    double[][] ends = Points.select(outline, new int[] {low, high});
    Line line = new Line(problem.material(cell).nonlinear(), cell, ends);
    double least = values[low];
    double greatest = values[high];
    double mean = line.mean(least, greatest);
    double step = DIFFERENCE * Math.max(greatest - least, DIFFERENCE * Math.abs(greatest));
    double[] slopes = {
      Math.log(line.mean(least + step, greatest) / mean) / step,
      Math.log(line.mean(least, greatest + step) / mean) / step
    };
    Arrays.setAll(slopes, k -> Double.isFinite(slopes[k]) ? slopes[k] : 0);
    DoubleSummaryStatistics k =
        Arrays.stream(line.at(new double[] {0, 0.25, 0.5, 0.75, 1}, least, greatest))
            .summaryStatistics();
    return new MeanDiffusion(mean, ends, slopes, k.getMax() / k.getMin());
  }

  private record Line(NonlinearTerms terms, int cell, double[][] ends) {
    /** K at some shares of the way, with 0 where it is not admissible. */
    double[] at(double[] shares, double from, double to) {
      double[][] x = new double[ends.length][];
      Arrays.setAll(x, axis -> between(shares, ends[axis][0], ends[axis][1]));
      return Arrays.stream(terms.diffusion(cell, x, between(shares, from, to)))
          .map(k -> k > 0 ? k : 0)
          .toArray();
    }

    private static double[] between(double[] shares, double from, double to) {
      return Arrays.stream(shares).map(share -> from + (share * (to - from))).toArray();
    }

    /** Adaptive Simpson's rule, on all pieces of one length at once. */
    double mean(double from, double to) {
      double[] starts = {0};
      double sum = 0;
      double greatest = 0;
      for (int level = 0; starts.length > 0; level++) {
        double length = Math.scalb(1.0, -level);
        double[] pieces = starts;
        double[] shares = new double[5 * pieces.length];
        Arrays.setAll(shares, q -> pieces[q / 5] + (length * (q % 5) / 4));
        double[] k = at(shares, from, to);
        greatest = Math.max(greatest, Vectors.largest(k));
        DoubleStream.Builder next = DoubleStream.builder();
        for (int q = 0; q < k.length; q += 5) {
          double coarse = length * (k[q] + (4 * k[q + 2]) + k[q + 4]) / 6;
          double fine =
              length * (k[q] + (4 * (k[q + 1] + k[q + 3])) + (2 * k[q + 2]) + k[q + 4]) / 12;
          if (Math.abs(fine - coarse) > 15 * TOLERANCE * greatest
              && level < MOST_LEVELS
              && pieces.length < MOST_PIECES) {
            next.add(shares[q]).add(shares[q + 2]);
          } else {
            sum += fine + ((fine - coarse) / 15);
          }
        }
        starts = next.build().toArray();
      }
      return sum;
    }
  }
}
