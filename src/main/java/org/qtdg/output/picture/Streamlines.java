package org.qtdg.output.picture;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.qtdg.geometry.Points;
import org.qtdg.linalg.Vectors;

/** Evenly spaced streamlines, in pixels, after Jobard and Lefer (1997). */
final class Streamlines {
  private static final double STEP = 2;
  private static final int MOST_STEPS = 1200;

  /** The side of a grid square, in pixels. A line ends in a square that another has crossed. */
  private static final int NEAR = 8;

  /** A line starts only this many squares away from all others. */
  private static final int APART = 2;

  private final Raster right;
  private final Raster down;
  private final double still;
  private final boolean[][] taken;

  private Streamlines(Raster right, Raster down, double still) {
    this.right = right;
    this.down = down;
    this.still = still;
    taken = new boolean[(int) (right.height() / NEAR) + 1][(int) (right.width() / NEAR) + 1];
  }

  /** The lines as {@code [point][axis]}. They stop where the speed is below {@code still}. */
  static List<double[][]> of(Raster right, Raster down, double still) {
    return new Streamlines(right, down, still).all();
  }

  private List<double[][]> all() {
    List<double[][]> lines = new ArrayList<>();
    for (int j = 0; j < taken[0].length; j++) {
      for (int i = 0; i < taken.length; i++) {
        if (isFree(i, j)) {
          double[] seed = {(j + 0.5) * NEAR, (i + 0.5) * NEAR};
          List<double[]> line = follow(seed, STEP);
          if (line.size() < 3 || Points.distance(seed, line.get(line.size() - 1)) > STEP) {
            List<double[]> back = follow(seed, -STEP);
            Collections.reverse(back);
            line.addAll(0, back.subList(0, back.size() - 1));
          }
          if (line.size() > 15) {
            line.forEach(point -> taken[(int) (point[1] / NEAR)][(int) (point[0] / NEAR)] = true);
            lines.add(line.toArray(double[][]::new));
          }
        }
      }
    }
    return lines;
  }

  private boolean isFree(int i, int j) {
    for (int a = Math.max(0, i - APART); a < Math.min(taken.length, i + APART + 1); a++) {
      for (int b = Math.max(0, j - APART); b < Math.min(taken[a].length, j + APART + 1); b++) {
        if (taken[a][b]) {
          return false;
        }
      }
    }
    return true;
  }

  /** Integrates by the midpoint rule until the line leaves the flow, closes or meets a sink. */
  private List<double[]> follow(double[] seed, double step) {
    List<double[]> line = new ArrayList<>();
    line.add(seed);
    for (double[] at = seed; line.size() < MOST_STEPS; ) {
      double[] first = direction(at);
      at = Points.plus(at, step, direction(Points.plus(at, step / 2, first)));
      if (!(Points.dot(first, direction(at)) > 0)
          || taken[(int) (at[1] / NEAR)][(int) (at[0] / NEAR)]) {
        break;
      }
      line.add(at);
      if (line.size() > 3 && Points.distance(at, seed) <= STEP) {
        break;
      }
    }
    return line;
  }

  private double[] direction(double[] at) {
    double[] velocity = {right.at(at[0], at[1]), down.at(at[0], at[1])};
    double speed = Math.hypot(velocity[0], velocity[1]);
    return Vectors.scaled(speed > still ? 1 / speed : Double.NaN, velocity);
  }

  /** The head of an arrow in the middle of a line. */
  static double[][] arrow(double[][] line) {
    double[] tip = line[line.length / 2];
    double[] back = Points.plus(line[line.length / 2 - 3], -1, tip);
    double[] side = {-back[1], back[0]};
    double[] base = Points.plus(tip, 1, back);
    return new double[][] {Points.plus(base, 0.5, side), tip, Points.plus(base, -0.5, side)};
  }
}
