package org.qtdg.post;

import java.util.Arrays;
import java.util.function.Function;
import org.qtdg.geometry.Points;
import org.qtdg.mesh.reference.Shape;

/**
 * Climbs to a local maximum of a smooth function on a reference shape, by Newton's method with
 * constraints. Each step goes towards the top of a quadratic model within the shape, so a top on a
 * side, an edge or a vertex is found as exactly as one inside.
 */
final class Ascent {
  /** The step of the differences, which is the fourth root of the rounding unit. */
  private static final double STEP = 1e-4;

  /** The differences are taken this share of the way to the centre, which keeps them inside. */
  private static final double INSET = 12 * STEP;

  /** These limits only guard against an endless loop. */
  private static final int MOST_STEPS = 20;

  private static final int MOST_SWEEPS = 50;

  /** The shares of a step that are tried. */
  private static final double[] SHARES = {1, 0.5, 0.2, 0.05, 0.01};

  /** A point of the shape, and the value there. */
  record Top(double[] point, double value) {}

  /** The gradient and the Hessian at a point. */
  private record Model(double[] gradient, double[][] hessian) {}

  private final Shape shape;
  private final Function<double[][], double[]> function;
  private final double negligible;

  /** The function takes points as {@code [axis][point]}. A negligible gain ends the climb. */
  Ascent(Shape shape, Function<double[][], double[]> function, double negligible) {
    this.shape = shape;
    this.function = function;
    this.negligible = negligible;
  }

  Top from(Top start) {
    Top top = start;
    for (int step = 0; step < MOST_STEPS; step++) {
      double[] target = top.point.clone();
      if (!(climb(model(top.point), target) > negligible)) {
        break;
      }
      double[][] trials = Points.zeros(target.length, SHARES.length);
      for (int k = 0; k < target.length; k++) {
        Points.add(trials[k], target[k] - top.point[k], SHARES, top.point[k]);
      }
      Top next = best(trials, function.apply(trials));
      if (!(next.value > top.value)) {
        break;
      }
      top = next;
    }
    return top;
  }

  /** The first of the greatest samples. */
  static Top best(double[][] points, double[] values) {
    int best = 0;
    for (int q = 1; q < values.length; q++) {
      best = values[q] > values[best] ? q : best;
    }
    return new Top(Points.column(points, best), values[best]);
  }

  /** By central differences along e_i + e_j, for each pair of axes with j up to i. */
  private Model model(double[] point) {
    int d = point.length;
    double[] inwards = Points.plus(shape.centre(), -1, point);
    double[][] x = Points.zeros(d, 1 + d * (d + 1));
    for (int k = 0; k < d; k++) {
      Arrays.fill(x[k], point[k] + INSET * inwards[k]);
    }
    for (int i = 0, q = 1; i < d; i++) {
      for (int j = i; j >= 0; j--, q += 2) {
        x[i][q] += STEP / 2;
        x[j][q] += STEP / 2;
        x[i][q + 1] -= STEP / 2;
        x[j][q + 1] -= STEP / 2;
      }
    }
    double[] f = function.apply(x);
    double[] gradient = new double[d];
    double[][] hessian = Points.zeros(d, d);
    for (int i = 0, q = 1; i < d; i++) {
      gradient[i] = (f[q] - f[q + 1]) / (2 * STEP);
      for (int j = i; j >= 0; j--, q += 2) {
        double second = ((f[q] - f[0]) + (f[q + 1] - f[0])) / (STEP * STEP);
        hessian[i][j] = i == j ? second : 2 * second - (hessian[i][i] + hessian[j][j]) / 2;
        hessian[j][i] = hessian[i][j];
      }
    }
    for (int i = 0; i < d; i++) {
      gradient[i] -= INSET * Points.dot(hessian[i], inwards);
    }
    return new Model(gradient, hessian);
  }

  /**
   * Moves a point to the top of a model, and returns the gain. It goes along each edge's direction
   * in turn, since these span the feasible directions at every point.
   */
  private double climb(Model model, double[] point) {
    double[] gradient = model.gradient.clone();
    double[] along = new double[point.length];
    double[] turn = new double[point.length];
    double gain = 0;
    for (int sweep = 0; sweep < MOST_SWEEPS; sweep++) {
      double before = gain;
      for (int[] edge : shape.edges()) {
        for (int k = 0; k < along.length; k++) {
          along[k] = shape.vertices()[edge[1]][k] - shape.vertices()[edge[0]][k];
        }
        for (int k = 0; k < along.length; k++) {
          turn[k] = Points.dot(model.hessian[k], along);
        }
        double slope = Points.dot(gradient, along);
        double curvature = Points.dot(turn, along);
        double room = room(point, along, slope < 0 ? -1 : 1);
        double length =
            Math.copySign(
                curvature < 0 ? Math.min(room, Math.abs(slope / curvature)) : room,
                slope < 0 ? -1 : 1);
        gain += length * (slope + length * curvature / 2);
        for (int k = 0; k < along.length; k++) {
          point[k] += length * along[k];
          gradient[k] += length * turn[k];
        }
      }
      // The model is no better than this, and the next step makes a new one.
      if (!(gain - before > Math.max(negligible, STEP * gain))) {
        break;
      }
    }
    return gain;
  }

  /** How far a point can go forwards or backwards along a direction. */
  private double room(double[] point, double[] along, int sign) {
    double room = 1;
    for (int[] axes : shape.sums()) {
      double sum = 0;
      double rate = 0;
      for (int k : axes) {
        room = sign * along[k] < 0 ? Math.min(room, point[k] / Math.abs(along[k])) : room;
        sum += point[k];
        rate += sign * along[k];
      }
      room = rate > 0 ? Math.min(room, (1 - sum) / rate) : room;
    }
    return Math.max(0, room);
  }
}
