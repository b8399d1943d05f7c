package org.qtdg.data;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.qtdg.expr.Range;
import org.qtdg.geometry.Points;
import org.qtdg.linalg.Vectors;

/**
 * Estimates the range of data in a region by sampling. It detects jumps and peaks by comparing
 * values inside with an interpolation of those at the corners.
 */
final class RangeSampler {
  /** The region is shrunk by this share, so that a jump on its boundary is not seen. */
  private static final double EDGE_MARGIN = 1e-3;

  /** A deviation below this share of the values counts as smooth. It is a judgement. */
  private static final double MIN_DEVIATION = 0.05;

  /** Sampling stops at two points for each cell of data, or at a cap that bounds the cost. */
  private static final int BATCH = 6;

  private static final int MAX_SAMPLES = 24 * BATCH;

  /** Fixed, scattered weights {@code [sample][corner]} for each dimension and number of corners. */
  private static final Map<Integer, double[][]> WEIGHTS = new ConcurrentHashMap<>();

  private final int component;
  private final DataLocator locator;
  private final DoubleSummaryStatistics seen = new DoubleSummaryStatistics();

  /** The data's cells that were met, and the size of the smallest. */
  private final Set<Integer> cells = new HashSet<>();

  private double finest = Double.POSITIVE_INFINITY;

  private RangeSampler(int component, DataLocator locator) {
    this.component = component;
    this.locator = locator;
  }

  static Range range(
      double[][] corners,
      Function<double[][], @Nullable CellLocation[]> find,
      int component,
      DataLocator locator) {
    int d = corners.length;
    double[] mean = Points.mean(corners);
    double[][] shrunk = Points.zeros(d, corners[0].length);
    for (int k = 0; k < d; k++) {
      Points.add(shrunk[k], 1 - EDGE_MARGIN, corners[k], EDGE_MARGIN * mean[k]);
    }
    RangeSampler sampler = new RangeSampler(component, locator);
    double[] known = sampler.values(find.apply(shrunk));
    double[][] weights =
        WEIGHTS.computeIfAbsent(4 * known.length + d, key -> weights(d, known.length));
    double wanted =
        Math.min(MAX_SAMPLES, 1 + 2 * Math.pow(Points.diameter(corners) / sampler.finest, d));
    double deviation = 0;
    for (int first = 0; first < wanted; first += BATCH) {
      double[][] x = Points.zeros(d, BATCH);
      for (int k = 0; k < d; k++) {
        for (int q = 0; q < BATCH; q++) {
          x[k][q] = Points.dot(weights[first + q], shrunk[k]);
        }
      }
      double[] seen = sampler.values(find.apply(x));
      for (int q = 0; q < BATCH; q++) {
        double gap = Math.abs(seen[q] - Points.dot(weights[first + q], known));
        deviation = gap > deviation ? gap : deviation;
      }
      if (sampler.cells.size() > 1 && deviation > MIN_DEVIATION * sampler.range(0).largest()) {
        return sampler.range(deviation);
      }
    }
    return sampler.range(0);
  }

  private Range range(double hidden) {
    return seen.getCount() == 0
        ? new Range(0, 0, 0)
        : new Range(seen.getMin(), seen.getMax(), hidden);
  }

  /** Records and returns the values at some locations, with NaN where there are no data. */
  private double[] values(@Nullable CellLocation[] locations) {
    double[] values = new double[locations.length];
    for (int q = 0; q < values.length; q++) {
      CellLocation location = locations[q];
      values[q] = location == null ? Double.NaN : location.value(component);
      if (location != null && Double.isFinite(values[q])) {
        seen.accept(values[q]);
        cells.add(location.cell().index);
        finest = Math.min(finest, locator.length(location.cell().extent()));
      }
    }
    return values;
  }

  /** Random weights, uniform in a simplex. With more corners, a power spreads them out. */
  private static double[][] weights(int dimension, int corners) {
    SplittableRandom random = new SplittableRandom(corners);
    double[][] weights = new double[MAX_SAMPLES][corners];
    for (int q = 0; q < MAX_SAMPLES; q++) {
      Arrays.setAll(
          weights[q],
          i -> Math.pow(-Math.log(random.nextDouble()), Math.min(4, corners / (dimension + 1.0))));
      weights[q] = Vectors.scaled(1 / Arrays.stream(weights[q]).sum(), weights[q]);
    }
    return weights;
  }
}
