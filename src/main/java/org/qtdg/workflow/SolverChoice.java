package org.qtdg.workflow;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.qtdg.api.LinearSolver;
import org.qtdg.base.Memory;
import org.qtdg.base.SolverException;
import org.qtdg.base.Text;
import org.qtdg.base.Warning;
import org.qtdg.base.WarningCode;
import org.qtdg.casefile.Settings;
import org.qtdg.dg.Assembler;
import org.qtdg.linalg.Equations;
import org.qtdg.linalg.Layout;
import org.qtdg.linalg.Solved;
import org.qtdg.linalg.Vectors;
import org.qtdg.linalg.iterative.IterativeSolver;

/** Picks the linear solver by estimated time and memory, before anything large is allocated. */
final class SolverChoice {
  static final String AUTO = "auto";
  private static final String DIRECT = "direct";
  private static final String ITERATIVE = "iterative";

  private static final int MOST_ITERATIONS = 2000;

  /** Up to this relative residual, rounding leaves more digits than an engineer quotes. */
  private static final double HARMLESS = 1e-6;

  /** Rough rates of one machine. Only their ratio matters. */
  private static final double FLOPS_A_SECOND = 2e10;

  private static final double ENTRIES_A_SECOND = 1e9;

  /** A factorisation this quick is preferred in any case, since it gives every digit. */
  private static final double QUICK = 0.1;

  /** So few cells are ordered in no time, and are too few for a formula. */
  private static final int FEW_CELLS = 500;

  private final Settings.SolverSettings settings;
  private final Layout layout;
  private final RunContext run;

  /** The unknowns in the top separator of a compact domain, which dominates a factorisation. */
  private final double separator;

  private final double directSeconds;
  private final double stepSeconds;
  private final String kind;

  /** Refuses what will not fit in memory beside the {@code assembly}, which is in bytes. */
  SolverChoice(Settings.SolverSettings settings, Layout layout, double assembly, RunContext run) {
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
    boolean factor =
        isAuto()
            && directSeconds < Math.max(QUICK, 15 * d * stepSeconds)
            && Memory.fits(assembly + layout.dissection().bytes());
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
    double iterating = assembly + IterativeSolver.bytes(layout);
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
          kind.equals(DIRECT) && iterating < needed
              ? "solver.kind = \"iterative\" needs about "
                  + Text.number(iterating / 1e9, 2)
                  + " GB. "
              : "");
    }
    run.monitor().note("solver: " + kind + ", in about " + Text.number(needed / 1e9, 2) + " GB");
  }

  private static LinearSolver named(String kind) {
    return requireNonNull(Plugins.installed().solvers().get(kind));
  }

  private boolean isAuto() {
    return settings.kind().equals(AUTO);
  }

  /** What the solver wants of the assembly. */
  Assembler.Product product() {
    return kind.equals(ITERATIVE) && run.shared().isEmpty()
        ? Assembler.Product.FOR_SWEEPS
        : run.shared().isPresent() || named(kind).needsGuidance()
            ? Assembler.Product.GUIDED_ROWS
            : Assembler.Product.ROWS;
  }

  Solved solve(Equations equations) {
    if (run.shared().isPresent()) {
      return run.shared().get().solve(equations.system());
    }
    LinearSolver solver = named(kind);
    // An iteration gives up early only if the factors would probably fit.
    boolean mayFactor =
        isAuto()
            && 8 * (layout.centres().length == 2 ? 60 : 20) * separator * separator
                < Runtime.getRuntime().maxMemory() / 2.0;
    int most =
        mayFactor
            ? (int) Math.min(MOST_ITERATIONS, Math.max(150, directSeconds / stepSeconds))
            : MOST_ITERATIONS;
    LinearSolver.Controls controls =
        new LinearSolver.Controls(settings.tolerance(), most, run.workers(), run.stages());
    if (!solver.name().equals(ITERATIVE)) {
      Solved solved = solver.solve(equations.system(), controls);
      return solver.name().equals(DIRECT) ? solved : verified(solved, equations);
    }
    try {
      return IterativeSolver.solve(
          equations, settings.tolerance(), most, run.workers(), run.stages());
    } catch (SolverException stalled) {
      if (!isAuto()) {
        throw new SolverException(
            stalled.getMessage() + " Try solver.kind = \"direct\", and look at any warnings.");
      }
      if (!Memory.fits(layout.dissection().bytes() + 8 * layout.entries())) {
        throw Memory.shortage(
            stalled.getMessage() + " The direct solver", layout.dissection().bytes(), "");
      }
      run.monitor().note("solver: " + stalled.getMessage() + " Using the direct solver.");
      return named(DIRECT).solve(equations.system(), controls);
    }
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

  /** A plugin's word is not taken for its residual. */
  private Solved verified(Solved solved, Equations system) {
    double[] b = system.rightHandSide();
    double residual =
        solved.x().length != b.length
            ? Double.NaN
            : Vectors.norm(system.matrix().residual(b, solved.x(), run.workers()))
                / Math.max(Double.MIN_NORMAL, Vectors.norm(b));
    if (!(residual <= settings.tolerance())) {
      throw new SolverException(
          "the solver '"
              + kind
              + "' left a relative residual of "
              + Text.number(residual, 2)
              + ", above solver.tolerance. Try solver.kind = \"auto\".");
    }
    return new Solved(solved.x(), kind, solved.iterations(), residual);
  }
}
