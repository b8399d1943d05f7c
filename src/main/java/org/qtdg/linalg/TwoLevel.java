package org.qtdg.linalg;

import java.util.function.UnaryOperator;
import org.qtdg.base.Workers;

/**
 * The preconditioner: a solve in the coarse space for what is smooth, then block ILU in flow order
 * for the rest.
 */
final class TwoLevel {
  private final BlockMatrix a;
  private final Prolongation p;
  private final Prolongation ap;
  private final UnaryOperator<double[]> coarse;
  private final BlockIlu smoother;
  private final Workers workers;

  TwoLevel(LinearSystem system, Workers workers) {
    this.workers = workers;
    a = system.matrix();
    LinearSystem.Guidance guidance = system.guidance().orElseThrow();
    p = guidance.coarse();
    ap = p.after(a, workers);
    coarse = CoarseSolver.of(p.galerkin(ap), p.place(system.centres()), workers);
    smoother = new BlockIlu(a, FlowOrder.ranks(a.columns(), guidance.upwind()), workers);
  }

  /** Overwrites r with an approximation to A^-1 r. */
  void apply(double[] r) {
    double[] y = coarse.apply(p.restrict(r, workers));
    add(ap, -1, y, r);
    smoother.solve(r, workers);
    add(p, 1, y, r);
  }

  private void add(Prolongation thin, double factor, double[] y, double[] x) {
    workers.forRanges(
        a.blockRows(),
        a.rowsATask(),
        (from, to) -> {
          for (int i = from; i < to; i++) {
            thin.multiplyAdd(i, factor, y, x, i * a.blockSize());
          }
        });
  }
}
