package org.qtdg.linalg.direct;

import java.util.function.Supplier;
import org.qtdg.base.Progress;
import org.qtdg.base.SolverException;
import org.qtdg.base.Text;
import org.qtdg.base.Workers;
import org.qtdg.linalg.BlockSparseMatrix;
import org.qtdg.linalg.Dissection;
import org.qtdg.linalg.PreparedSolver;
import org.qtdg.linalg.Solved;
import org.qtdg.linalg.StoppingRule;
import org.qtdg.linalg.Vectors;

/** Solves by multifrontal LU, and refines against the true residual. */
public final class DirectSolver implements PreparedSolver {
  /**
   * Iterative refinement stops after this many steps. Needing more means that the factors have no
   * correct digit.
   */
  private static final int MOST_STEPS = 6;

  /** A relative residual of some hundred rounding units, which shows that the factors are sound. */
  private static final double CLEAN = 1e-13;

  private final BlockSparseMatrix a;
  private final MultifrontalLu lu;
  private final Workers workers;

  /** Factors the matrix. */
  public DirectSolver(BlockSparseMatrix a, Dissection tree, Workers workers, Progress progress) {
    this.a = a;
    this.workers = workers;
    lu = new MultifrontalLu(a, tree, workers, progress);
  }

  @Override
  public Solved solve(double[] b, Supplier<double[]> guess, StoppingRule stop) {
    double size = Vectors.norm(b);
    if (size == 0) {
      return new Solved(new double[b.length], "direct", 0, 0);
    }
    double[] x = lu.solve(b);
    double[] r = a.residual(b, x, workers);
    double residual = Vectors.norm(r) / size;
    // Refinement would double the cost, and a distance from a guess does not need the last digits.
    if (stop.ofGuess() > 0 && residual <= CLEAN) {
      return new Solved(x, "direct", 0, residual);
    }
    double change;
    double before;
    int steps = 0;
    do {
      before = Vectors.norm(r) / size;
      double[] correction = lu.solve(r);
      Vectors.add(x, 1, correction);
      change = Vectors.norm(correction) / Vectors.norm(x);
      r = a.residual(b, x, workers);
      residual = Vectors.norm(r) / size;
    } while (++steps < MOST_STEPS && residual > stop.tightest() && residual < before / 2);
    if (!Solved.hasSettled(residual, change)) {
      throw new SolverException(
          "the linear system is singular to working precision (relative residual "
              + Text.number(residual, 2)
              + ", last correction "
              + Text.number(change, 2)
              + "). Check that a Dirichlet or Robin condition holds each part, that the reaction is not negative, and that method.penalty is \"auto\".");
    }
    return new Solved(x, "direct", steps, residual);
  }
}
