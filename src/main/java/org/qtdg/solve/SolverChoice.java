package org.qtdg.solve;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.qtdg.api.LinearSolver;
import org.qtdg.base.Memory;
import org.qtdg.base.SolverException;
import org.qtdg.base.Text;
import org.qtdg.base.Warning;
import org.qtdg.base.WarningCode;
import org.qtdg.casefile.Settings;
import org.qtdg.dg.DiscreteOperator;
import org.qtdg.dg.Method;
import org.qtdg.linalg.Layout;
import org.qtdg.linalg.PreparedSolver;
import org.qtdg.linalg.Solved;
import org.qtdg.linalg.StoppingRule;
import org.qtdg.linalg.Vectors;
import org.qtdg.linalg.direct.DirectSolver;
import org.qtdg.linalg.iterative.IterativeSolver;
import org.qtdg.problem.Problem;

/** Picks the linear solver by estimated time and memory, before anything large is allocated. */
public final class SolverChoice {
  public static final String AUTO = "auto";
  private static final String DIRECT = "direct";
  static final String ITERATIVE = "iterative";

  /** This iteration limit is fifty times what the usual problems need. */
  private static final int MOST_ITERATIONS = 2000;

  /** Up to this relative residual, rounding leaves more digits than an engineer quotes. */
  private static final double HARMLESS = 1e-6;

  /** Rough rates of one machine. Only their ratio matters. */
  private static final double FLOPS_A_SECOND = 2e10;

  private static final double ENTRIES_A_SECOND = 1e9;

  /** A factorisation this quick is preferred in any case, since it gives every digit. */
  private static final double QUICK_SECONDS = 0.1;

  /**
   * With fewer cells than this, the cost of factoring comes from the actual ordering instead of an
   * estimate.
   */
  private static final int FEW_CELLS = 500;

  /**
   * In time, a factorisation serves at least six stages, each of which would take about half the
   * iterations of a steady solve.
   */
  private static final int SOLVES_IN_TIME = 3;

  /** A run in time keeps those of two lengths of step, and the companion's. */
  private static final int KEPT_FACTORS = 4;

  private final Settings.SolverSettings settings;
  private final Layout layout;
  private final RunContext run;

  /** The unknowns in the top separator of a compact domain, which dominates a factorisation. */
  private final double separator;

  private final double directSeconds;
  private final double stepSeconds;
  private final String kind;

  /** Refuses what will not fit in memory. */
  SolverChoice(
      Settings.SolverSettings settings,
      Layout layout,
      Problem problem,
      Method method,
      RunContext run) {
    double assembly = DiscreteOperator.bytes(layout, problem, method);
    this.settings = settings;
    this.layout = layout;
    this.run = run;
    int d = layout.centres().length;
    int cells = layout.graph().length;
    separator = layout.blockSize() * Math.pow(cells, (d - 1.0) / d);
    directSeconds =
        (cells < FEW_CELLS ? layout.dissection().work() : 8 * Math.pow(separator, 3))
            / FLOPS_A_SECOND;
    stepSeconds = layout.entries() / ENTRIES_A_SECOND;
    int solves =
        problem.model().options().time().isPresent() && problem.model().nonlinearity().isEmpty()
            ? SOLVES_IN_TIME
            : 1;
    boolean factor =
        isAuto()
            && directSeconds < Math.max(QUICK_SECONDS, 15 * d * stepSeconds * solves)
            && Memory.fits(
                assembly + (solves > 1 ? KEPT_FACTORS : 1) * layout.dissection().bytes());
    kind = !isAuto() ? settings.kind() : factor ? DIRECT : ITERATIVE;
    if (kind.equals(Settings.SolverSettings.PETSC) && run.shared().isEmpty()) {
      throw settings
          .place()
          .mistake(
              "\"petsc\" runs only as 'qtdg solve', usually under mpiexec. Choose another solver here.");
    }
    if ((long) layout.blockSize() * cells > Integer.MAX_VALUE || cells < run.ranks().size()) {
      throw settings
          .place()
          .mistake(
              cells < run.ranks().size()
                  ? "there are more ranks than the " + cells + " cells. Use fewer."
                  : "there are over 2^31 unknowns. Use fewer cells or a lower degree.");
    }
    double iterating =
        assembly + IterativeSolver.bytes(layout, DiscreteOperator.isSymmetric(problem, method));
    double needed =
        kind.equals(DIRECT)
            ? assembly + layout.dissection().bytes()
            : kind.equals(ITERATIVE) ? iterating : assembly / run.ranks().size();
    if (!Memory.fits(needed)) {
      throw Memory.shortage(
          "solving for "
              + (long) layout.blockSize() * cells
              + " unknowns with the "
              + kind
              + " solver",
          needed,
          kind.equals(DIRECT) && Memory.fits(iterating)
              ? "solver.kind = \"iterative\" needs about "
                  + Text.number(iterating / 1e9, 2)
                  + " GB. "
              : lowerDegree(problem, method));
    }
    run.monitor().note("solver: " + kind + ", in about " + Text.number(needed / 1e9, 2) + " GB");
  }

  /** The advice of the highest degree at which an iteration would fit, if there is one. */
  private String lowerDegree(Problem problem, Method method) {
    for (int degree = method.degree() - 1; degree > 0 && run.shared().isEmpty(); degree--) {
      Method lower = method.atDegree(degree);
      Layout smaller =
          new Layout(layout.graph(), layout.centres(), lower.size(layout.centres().length));
      double bytes =
          DiscreteOperator.bytes(smaller, problem, lower)
              + IterativeSolver.bytes(smaller, DiscreteOperator.isSymmetric(problem, lower));
      if (Memory.fits(bytes)) {
        return "method.degree = "
            + degree
            + " would fit, in about "
            + Text.number(bytes / 1e9, 2)
            + " GB. ";
      }
    }
    return "";
  }

  String kind() {
    return kind;
  }

  private boolean isAuto() {
    return settings.kind().equals(AUTO);
  }

  /** Whether the solver wants a flow order and a coarse space from the assembly. */
  boolean needsGuidance() {
    return run.shared().isPresent() || run.plugins().apply(kind).needsGuidance();
  }

  /**
   * Sets up the solver. It takes the rows of b that this rank owns, and gives unknowns for the
   * whole mesh.
   */
  PreparedSolver prepare(DiscreteOperator operator) {
    if (run.shared().isPresent()) {
      return (b, guess, stop) -> spread(run.shared().get().solve(operator.system(b)), operator);
    }
    return switch (kind) {
      case DIRECT -> direct(operator);
      case ITERATIVE -> new Iteration(operator);
      default ->
          (b, guess, stop) ->
              verified(
                  run.plugins()
                      .apply(kind)
                      .solve(
                          operator.system(b),
                          new LinearSolver.Controls(
                              stop.tightest(), mostIterations(), run.workers(), run.stages())),
                  operator,
                  b);
    };
  }

  private PreparedSolver direct(DiscreteOperator operator) {
    return new DirectSolver(operator.matrix(), layout.dissection(), run.workers(), run.stages());
  }

  /** An iteration gives up early only if the factors would probably fit. */
  private int mostIterations() {
    boolean mayFactor =
        isAuto()
            && 8 * (layout.centres().length == 2 ? 60 : 20) * separator * separator
                < Runtime.getRuntime().maxMemory() / 2.0;
    return mayFactor
        ? (int) Math.min(MOST_ITERATIONS, Math.max(150, directSeconds / stepSeconds))
        : MOST_ITERATIONS;
  }

  /**
   * The iterative solver. If it stalls and the choice was ours, the direct one takes over for good.
   */
  private final class Iteration implements PreparedSolver {
    private final DiscreteOperator operator;
    private PreparedSolver solver;

    Iteration(DiscreteOperator operator) {
      this.operator = operator;
      solver =
          new IterativeSolver(
              operator.matrix(),
              operator.guidance().orElseThrow(),
              operator::anisotropy,
              layout,
              mostIterations(),
              run.workers(),
              run.stages());
    }

    @Override
    public Solved solve(double[] b, Supplier<double[]> guess, StoppingRule stop) {
      try {
        return solver.solve(b, guess, stop);
      } catch (SolverException stalled) {
        if (solver instanceof DirectSolver) {
          throw stalled;
        }
        if (!isAuto()) {
          throw new SolverException(
              stalled.getMessage() + " Try solver.kind = \"direct\", and look at any warnings.");
        }
        if (!Memory.fits(layout.dissection().bytes())) {
          throw Memory.shortage(
              stalled.getMessage() + " The direct solver", layout.dissection().bytes(), "");
        }
        run.monitor().note("solver: " + stalled.getMessage() + " Using the direct solver.");
        solver = direct(operator);
        return solver.solve(b, guess, stop);
      }
    }
  }

  /** Puts the unknowns of this rank's cells and their neighbours in their places. */
  private Solved spread(Solved solved, DiscreteOperator operator) {
    int n = layout.blockSize();
    int[] cells = operator.matrix().owned().withNeighbours(layout.graph());
    double[] x = new double[layout.graph().length * n];
    for (int k = 0; k < cells.length; k++) {
      System.arraycopy(solved.x(), k * n, x, cells[k] * n, n);
    }
    return new Solved(x, solved.kind(), solved.iterations(), solved.residual());
  }

  List<Warning> warnings(Solved solved) {
    List<Warning> warnings =
        new ArrayList<>(run.shared().map(DistributedSolver::warnings).orElse(List.of()));
    if (solved.residual() > Math.max(HARMLESS, settings.tolerance())) {
      warnings.add(
          WarningCode.TOLERANCE_NOT_REACHED.warning(
              "Rounding holds the linear system's relative residual at "
                  + Text.number(solved.residual(), 2)
                  + ", above solver.tolerance, so only the first few digits of the result are sure. The system is nearly singular: little fixes the level of u, or K varies hugely. Lessen that, or raise solver.tolerance to accept it."));
    }
    return warnings;
  }

  /** Recomputes the residual of a plugin's solution instead of trusting the one it reports. */
  private Solved verified(Solved solved, DiscreteOperator operator, double[] b) {
    double residual =
        solved.x().length != b.length
            ? Double.NaN
            : Vectors.norm(operator.matrix().residual(b, solved.x(), run.workers()))
                / Math.max(Double.MIN_NORMAL, Vectors.norm(b));
    if (!(residual <= settings.tolerance())) {
      throw new SolverException(
          "the solver '"
              + kind
              + "' left a relative residual of "
              + Text.number(residual, 2)
              + ", above solver.tolerance. Try solver.kind = \"auto\".");
    }
    return new Solved(solved.x().clone(), kind, solved.iterations(), residual);
  }
}
