package org.qtdg.workflow;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qtdg.base.Memory;
import org.qtdg.base.Progress;
import org.qtdg.base.SolverException;
import org.qtdg.base.Spelling;
import org.qtdg.base.Text;
import org.qtdg.base.Workers;
import org.qtdg.casefile.Settings;
import org.qtdg.dg.Assembler;
import org.qtdg.dg.Method;
import org.qtdg.linalg.Dense;
import org.qtdg.linalg.DirectSolver;
import org.qtdg.linalg.Dissection;
import org.qtdg.linalg.IterativeSolver;
import org.qtdg.linalg.LinearSystem;
import org.qtdg.linalg.Solved;
import org.qtdg.mesh.Mesh;

/** Picks the linear solver by estimated time and memory, before anything large is allocated. */
final class SolverChoice {
  static final List<String> KINDS = List.of("auto", "direct", "iterative");

  private static final int MOST_ITERATIONS = 2000;

  /** Rough rates of one machine. Only their ratio matters. */
  private static final double FLOPS_A_SECOND = 2e10;

  private static final double ENTRIES_A_SECOND = 2e9;

  /** A factorisation this quick is preferred in any case, since it gives every digit. */
  private static final double QUICK = 0.1;

  /** So few cells are ordered in no time, and are too few for the formula. */
  private static final int FEW_CELLS = 500;

  private final Settings.SolverSettings settings;
  private final Monitor monitor;
  private boolean iterative;
  private double directSeconds;
  private double stepSeconds;
  private @Nullable Dissection tree;

  SolverChoice(Settings.SolverSettings settings, Monitor monitor) {
    this.settings = settings;
    this.monitor = monitor;
    if (!KINDS.contains(settings.kind())) {
      throw settings
          .place()
          .mistake(
              "unknown solver "
                  + Text.excerpt(settings.kind())
                  + ". "
                  + Spelling.advice(settings.kind(), KINDS, "solvers"));
    }
  }

  /**
   * Whether the system is to be assembled for the iterative solver. Refuses what will not fit in
   * memory.
   */
  boolean plan(Mesh mesh, Method method, int[][] graph) {
    int d = mesh.dimension();
    int n = method.space().size(d, method.degree());
    // The top separator of a compact domain has about this many unknowns, and dominates the work.
    double separator = n * Math.pow(graph.length, (d - 1.0) / d);
    directSeconds = d == 1 ? 0 : 8 * Math.pow(separator, 3) / FLOPS_A_SECOND;
    if (graph.length < FEW_CELLS) {
      tree = new Dissection(graph, mesh.centres(), n);
      directSeconds = tree.work() / FLOPS_A_SECOND;
    }
    stepSeconds =
        2.0 * n * n * Arrays.stream(graph).mapToLong(row -> row.length).sum() / ENTRIES_A_SECOND;
    iterative =
        isAuto()
            ? directSeconds > Math.max(QUICK, 15 * d * stepSeconds)
            : settings.kind().equals("iterative");
    double assembly = Assembler.bytes(d, method, graph);
    double iterating = assembly + IterativeSolver.bytes(graph, n);
    if (!iterative) {
      tree = tree != null ? tree : new Dissection(graph, mesh.centres(), n);
      if (!Memory.fits(assembly + tree.bytes())) {
        if (!isAuto()) {
          throw Memory.shortage(
              "the direct solver",
              assembly + tree.bytes(),
              "solver.kind = \"iterative\" needs about "
                  + Text.number(iterating / 1e9, 2)
                  + " GB. ");
        }
        iterative = true;
      }
    }
    if (iterative && !Memory.fits(iterating)) {
      throw Memory.shortage("solving for " + (long) n * graph.length + " unknowns", iterating, "");
    }
    monitor.note("solver: " + (iterative ? "iterative" : "direct"));
    return iterative;
  }

  private boolean isAuto() {
    return settings.kind().equals("auto");
  }

  Solved solve(LinearSystem system, Workers workers, Progress progress) {
    if (!iterative) {
      return direct(system, workers, progress);
    }
    try {
      int worthwhile = (int) Math.min(MOST_ITERATIONS, Math.max(150, directSeconds / stepSeconds));
      return IterativeSolver.solve(
          system,
          settings.tolerance(),
          isAuto() && mayFactor(system) ? worthwhile : MOST_ITERATIONS,
          workers,
          progress);
    } catch (SolverException stalled) {
      if (!isAuto()) {
        throw new SolverException(
            stalled.getMessage() + " Try solver.kind = \"direct\", and look at any warnings.");
      }
      if (!Memory.fits(tree(system).bytes())) {
        throw Memory.shortage(
            stalled.getMessage() + " The direct solver", tree(system).bytes(), "");
      }
      monitor.note("solver: " + stalled.getMessage() + " Using the direct solver.");
      return direct(system, workers, progress);
    }
  }

  /** A guess that the factors would fit, without the cost of an ordering. */
  private boolean mayFactor(LinearSystem system) {
    double separator = Math.cbrt(directSeconds * FLOPS_A_SECOND / 8);
    return 8 * (system.centres().length == 2 ? 60 : 20) * separator * separator
        < Runtime.getRuntime().maxMemory() / 2.0;
  }

  private Solved direct(LinearSystem system, Workers workers, Progress progress) {
    return DirectSolver.solve(
        system.matrix(),
        system.rightHandSide(),
        tree(system),
        settings.tolerance(),
        workers,
        progress);
  }

  private Dissection tree(LinearSystem system) {
    if (tree == null) {
      tree =
          new Dissection(system.matrix().columns(), system.centres(), system.matrix().blockSize());
    }
    return tree;
  }
}
