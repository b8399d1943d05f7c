package org.qtdg.linalg.iterative;

import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.function.UnaryOperator;
import org.qtdg.base.Hot;
import org.qtdg.base.Workers;
import org.qtdg.linalg.Blocks;
import org.qtdg.linalg.Equations;
import org.qtdg.linalg.LinearSystem;
import org.qtdg.linalg.Matrix;
import org.qtdg.linalg.Prolongation;
import org.qtdg.linalg.Vectors;
import org.qtdg.linalg.dense.Dense;
import org.qtdg.linalg.dense.Slabs;

/**
 * The preconditioned system: block ILU in flow order, then a solve in the coarse space for what is
 * smooth. With A = L + D + E + U as in {@link IluRow}, a vector v stands for
 *
 * <pre>  x = z + P y,   z = (D + U)^-1 D v,   y = (P^T A P)^-1 P^T (L (v - z) - E z),</pre>
 *
 * and residuals are multiplied by (D + L)^-1, which gives them the units of u in every region. By
 * Eisenstat's trick the two sweeps then yield the product with A as well, so a step reads the
 * matrix once, and needs no copy of it.
 */
final class TwoLevel {
  /** The operations that factoring a coarse matrix may take, for each entry of the fine one. */
  private static final double COARSE_BUDGET = 1000;

  /** From this size on a block is long enough for the processor to fetch ahead by itself. */
  private static final int LONG = 32;

  private final Blocks a;
  private final int b;
  private final Prolongation p;
  private final SweepSchedule order;
  private final IluRow[] rows;
  private final UnaryOperator<double[]> coarse;
  private final Workers workers;

  /** Enough for any row's gathered values. */
  private final int room;

  private final double[] z;

  /** v - z. */
  private final double[] rest;

  TwoLevel(Equations system, Workers workers) {
    this.workers = workers;
    a = system.matrix();
    LinearSystem.Guidance guidance = system.guidance().orElseThrow();
    b = a.size();
    p = guidance.coarse();
    order = SweepSchedule.of(a.columns(), guidance.upwind(), b);
    rows = new IluRow[a.columns().length];
    Matrix[] parts = new Matrix[rows.length];
    int[][] reached = new int[rows.length][];
    Slabs slabs = new Slabs();
    order.sweep(
        true,
        workers,
        (sequence, from, to) -> {
          for (int k = from; k < to; k++) {
            int i = sequence[k];
            rows[i] = IluRow.of(a, p, order, i, rows, slabs);
            reached[i] = rows[i].reached();
            parts[i] =
                Dense.ab(
                    rows[i].coarse(),
                    p.rows()[i],
                    slabs.matrix(3, reached[i].length, p.columns()[i].length));
          }
        });
    coarse =
        AlgebraicMultigrid.of(
            CoarseSpace.galerkin(p, parts, reached, workers),
            CoarseSpace.place(p, system.layout().centres()),
            COARSE_BUDGET * system.layout().entries(),
            workers);
    int widest = 0;
    for (IluRow row : rows) {
      widest = Math.max(widest, row.restriction().columns + row.reached().length);
    }
    room = widest;
    z = new double[rows.length * b];
    rest = new double[z.length];
  }

  /** Overwrites r with (D + L)^-1 r. */
  double[] transform(double[] r) {
    sweep(
        true,
        (sum, i) -> {
          System.arraycopy(r, i * b, sum, 0, b);
          Arrays.fill(r, i * b, (i + 1) * b, 0);
          add(i, rows[i].earlier(), -1, r, sum);
          rows[i].inverse().multiplyAdd(1, sum, 0, r, i * b);
        });
    return r;
  }

  /**
   * (D + L)^-1 A x, for the x that v stands for. It is z + t, with (D + L) t = D (v - 2 z) + A_ii z
   * + A P y.
   */
  double[] multiply(double[] v) {
    double[] y = expand(v);
    double[] t = new double[v.length];
    sweep(true, (sum, i) -> forward(i, y, t, sum));
    workers.forRanges(t.length, 1 << 15, (from, to) -> Vectors.add(t, 1, z, from, to));
    return t;
  }

  /** The x that v stands for, in its place. */
  double[] solution(double[] v) {
    double[] y = expand(v);
    workers.forRanges(
        rows.length,
        1024,
        (from, to) -> {
          double[] picked = new double[room];
          System.arraycopy(z, from * b, v, from * b, (to - from) * b);
          for (int i = from; i < to; i++) {
            pick(p.columns()[i], y, picked, 0);
            p.rows()[i].multiplyAdd(1, picked, 0, v, i * b);
          }
        });
    return v;
  }

  /** Finds z, and returns y. */
  private double[] expand(double[] v) {
    sweep(false, (sum, i) -> backward(i, v, sum));
    // Fixed ranges, so that the sum does not depend on the number of threads.
    List<double[]> parts = workers.mapRanges(rows.length, rows.length / 4 + 1, this::restrict);
    parts.subList(1, parts.size()).forEach(part -> Vectors.add(parts.get(0), 1, part));
    return coarse.apply(parts.get(0));
  }

  /** The body gets an array to work in, and a row. */
  private void sweep(boolean forwards, ObjIntConsumer<double[]> body) {
    order.sweep(
        forwards,
        workers,
        (sequence, from, to) -> {
          double[] sum = new double[room];
          // Memory is slow to answer, but answers many at once. So all is asked for before any is
          // used.
          for (int k = from; k < to && b < LONG; k++) {
            sum[0] += fetch(sequence[k], forwards);
          }
          for (int k = from; k < to; k++) {
            body.accept(sum, sequence[forwards ? k : from + to - 1 - k]);
          }
        });
  }

  @Hot
  private double fetch(int i, boolean forwards) {
    IluRow row = rows[i];
    double any = fetch(row.inverse()) + a.columns()[i][0];
    for (int k : forwards ? row.earlier() : row.later()) {
      any += fetch(a.stored(i, k));
    }
    return forwards
        ? any + fetch(row.coarse()) + fetch(a.stored(i, row.diagonal())) + row.reached().length
        : any;
  }

  /** Reads an entry from each of its lines of cache. */
  @Hot
  private static double fetch(Matrix block) {
    double any = 0;
    for (int k = block.offset, end = block.row(block.rows - 1) + block.columns; k < end; k += 8) {
      any += block.data[k];
    }
    return any;
  }

  private void backward(int i, double[] v, double[] sum) {
    for (int k = 0; k < b; k++) {
      sum[k] = 0;
      rest[i * b + k] = 0;
    }
    add(i, rows[i].later(), 1, z, sum);
    rows[i].inverse().multiplyAdd(1, sum, 0, rest, i * b);
    for (int k = i * b; k < (i + 1) * b; k++) {
      z[k] = v[k] - rest[k];
    }
  }

  private void forward(int i, double[] y, double[] t, double[] sum) {
    IluRow row = rows[i];
    for (int k = 0; k < b; k++) {
      sum[k] = 0;
      t[i * b + k] = rest[i * b + k] - z[i * b + k];
    }
    pick(row.reached(), y, sum, b);
    row.coarse().multiplyTransposedAdd(1, sum, b, sum, 0);
    a.multiplyAdd(i, row.diagonal(), 1, z, i * b, sum, 0);
    add(i, row.earlier(), -1, t, sum);
    row.inverse().multiplyAdd(1, sum, 0, t, i * b);
  }

  private double[] restrict(int from, int to) {
    double[] sum = new double[p.size()];
    double[] in = new double[room];
    for (int i = from; i < to; i++) {
      restrict(i, in, sum);
    }
    return sum;
  }

  private void restrict(int i, double[] in, double[] sum) {
    int end = 0;
    for (int k : rows[i].earlier()) {
      System.arraycopy(rest, a.columns()[i][k] * b, in, end, b);
      end += b;
    }
    for (int k = 0; k < b; k++) {
      in[end++] = -z[i * b + k];
    }
    int[] own = p.columns()[i];
    pick(own, sum, in, end);
    rows[i].restriction().multiplyAdd(1, in, 0, in, end);
    for (int k = 0; k < own.length; k++) {
      sum[own[k]] = in[end + k];
    }
  }

  /** Adds some blocks of row i, times their parts of x. */
  private void add(int i, int[] which, double factor, double[] x, double[] sum) {
    for (int k : which) {
      a.multiplyAdd(i, k, factor, x, a.columns()[i][k] * b, sum, 0);
    }
  }

  private static void pick(int[] unknowns, double[] y, double[] picked, int start) {
    for (int k = 0; k < unknowns.length; k++) {
      picked[start + k] = y[unknowns[k]];
    }
  }
}
