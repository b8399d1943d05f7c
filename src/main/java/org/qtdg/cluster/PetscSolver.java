package org.qtdg.cluster;

import com.sun.jna.Pointer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.qtdg.base.Ranks;
import org.qtdg.base.SolverException;
import org.qtdg.base.Text;
import org.qtdg.base.Warning;
import org.qtdg.base.WarningCode;
import org.qtdg.casefile.Settings;
import org.qtdg.linalg.BlockMatrix;
import org.qtdg.linalg.LinearSystem;
import org.qtdg.linalg.Solved;
import org.qtdg.linalg.iterative.IterativeSolver;
import org.qtdg.solve.DistributedSolver;

/**
 * Solves with PETSc. The default is GMRES with a two-level preconditioner: ILU on each rank's
 * cells, and a Galerkin coarse correction. With any options, convergence is judged by the true
 * residual.
 */
final class PetscSolver implements DistributedSolver {
  private static final String DEFAULTS =
      "-ksp_type gmres -ksp_gmres_restart 60 -ksp_max_it 2000 -pc_mg_galerkin both"
          + " -mg_levels_ksp_type richardson -mg_levels_ksp_max_it 1 -mg_levels_pc_type bjacobi -mg_levels_sub_pc_type ilu";

  /** The projected hat functions can be linearly dependent, so the LU shifts zero pivots. */
  private static final String SMALL_COARSE =
      " -mg_coarse_pc_type redundant -mg_coarse_redundant_pc_type lu -mg_coarse_redundant_pc_factor_shift_type inblocks";

  private static final String LARGE_COARSE =
      " -mg_coarse_ksp_type richardson -mg_coarse_ksp_max_it 2 -mg_coarse_pc_type gamg -mg_coarse_mg_levels_ksp_type richardson -mg_coarse_mg_levels_pc_type sor";

  /**
   * Where advection dominates on the coarse level, multigrid diverges; a factorisation does not.
   */
  private static final String LAST_RESORT =
      " -mg_coarse_ksp_type preonly -mg_coarse_pc_type lu -mg_coarse_pc_factor_mat_solver_type mumps -mg_coarse_mat_mumps_icntl_24 1";

  private static final String ON_TRIAL = " -ksp_max_it 200";

  /**
   * Up to this many coarse unknowns, by dimension, each rank factors the coarse matrix for itself.
   */
  private static final List<Integer> FACTORED = List.of(1_000_000, 50_000, 5_000);

  /** A safeguard on iterative refinement, which also stops once a pass gains less than half. */
  private static final int MOST_PASSES = 5;

  /** The least tolerance of one pass, near rounding. A second pass gains what is still wanted. */
  private static final double TIGHTEST = 1e-12;

  /** Thrown on all ranks together when the iteration does not converge. */
  private static final class Stalled extends RuntimeException {
    Stalled(String message) {
      super(message);
    }
  }

  private final Petsc petsc;
  private final Ranks ranks;
  private final Settings.SolverSettings settings;
  private final List<Warning> warnings = new ArrayList<>();

  PetscSolver(Petsc petsc, Ranks ranks, Settings.SolverSettings settings) {
    this.petsc = petsc;
    this.ranks = ranks;
    this.settings = settings;
  }

  @Override
  public Solved solve(LinearSystem system) {
    GlobalNumbering numbering = new GlobalNumbering(system, ranks);
    double[] sizes =
        ranks.gather(diagonalRange(system.matrix(), numbering.owned)).stream()
            .flatMapToDouble(Arrays::stream)
            .sorted()
            .toArray();
    double wanted =
        IterativeSolver.tightened(settings.tolerance(), sizes[sizes.length - 1] / sizes[0]);
    // Nothing is freed after a failure: freeing needs all ranks, and the process is about to end.
    PetscSystem shared = new PetscSystem(petsc, system, numbering);
    String failure = "";
    for (String defaults : attempts(system)) {
      Pointer ksp = configure(shared, defaults);
      Pointer x = shared.vector();
      try {
        Solved solved = refine(ksp, shared, x, wanted);
        noteUnusedOptions();
        double[] values = shared.fetch(x, numbering.owned.withNeighbours(system.layout().graph()));
        petsc.destroy("KSP", ksp);
        shared.close();
        return new Solved(values, solved.kind(), solved.iterations(), solved.residual());
      } catch (Stalled stalled) {
        petsc.destroy("KSP", ksp);
        failure = String.valueOf(stalled.getMessage());
      } finally {
        withdraw(defaults);
      }
    }
    throw new SolverException(failure);
  }

  @Override
  public List<Warning> warnings() {
    return warnings;
  }

  /** The sizes of the smallest and the largest diagonal block in some rows. */
  private static double[] diagonalRange(BlockMatrix a, Ranks.Share rows) {
    DoubleSummaryStatistics sizes =
        IntStream.range(rows.first(), rows.end())
            .mapToDouble(i -> Math.abs(a.block(i, a.position(i, i)).trace()))
            .summaryStatistics();
    return new double[] {sizes.getMin(), sizes.getMax()};
  }

  /** The default options to try, in turn. */
  private List<String> attempts(LinearSystem system) {
    String common =
        DEFAULTS
            + (petsc.isAtLeast(26) ? " -ksp_orthogonalization" : " -ksp_gmres")
            + "_cgs_refinement_type refine_ifneeded";
    boolean small =
        system.guidance().orElseThrow().coarse().size()
            <= FACTORED.get(system.layout().centres().length - 1);
    return small
        ? List.of(common + SMALL_COARSE)
        : List.of(common + LARGE_COARSE + ON_TRIAL, common + LAST_RESORT);
  }

  private Pointer configure(PetscSystem shared, String defaults) {
    for (String options :
        List.of(
            defaults,
            Objects.requireNonNullElse(System.getenv("PETSC_OPTIONS"), ""),
            settings.petscOptions())) {
      petsc.call("PetscOptionsInsertString", Pointer.NULL, options);
    }
    Pointer ksp = petsc.create("KSPCreate", petsc.world);
    petsc.call("KSPSetOperators", ksp, shared.matrix, shared.matrix);
    Pointer pc = petsc.create("KSPGetPC", ksp);
    petsc.call("PCSetType", pc, "mg");
    petsc.call("PCMGSetLevels", pc, 2, Pointer.NULL);
    petsc.call("PCMGSetInterpolation", pc, 1, shared.prolongation);
    petsc.call("KSPSetFromOptions", ksp);
    return ksp;
  }

  /**
   * Takes back the defaults, since PETSc ends by listing those that the user's options made idle.
   */
  private void withdraw(String defaults) {
    for (String word : defaults.split(" ", -1)) {
      if (word.startsWith("-")) {
        petsc.call("PetscOptionsClearValue", Pointer.NULL, word);
      }
    }
  }

  /** Iterative refinement on the true residual, since PETSc stops on the preconditioned one. */
  private Solved refine(Pointer ksp, PetscSystem shared, Pointer x, double wanted) {
    Pointer r = shared.vector();
    Pointer correction = shared.vector();
    double size = shared.norm(shared.rightHandSide);
    petsc.call("VecCopy", shared.rightHandSide, r);
    int iterations = 0;
    double residual = size == 0 ? 0 : 1;
    for (int pass = 0;
        residual > settings.tolerance() || (pass == 1 && wanted < TIGHTEST);
        pass++) {
      double before = residual;
      double loosest = wanted < TIGHTEST ? 1e-3 : 1e-2;
      double reduction =
          pass == 0
              ? Math.max(TIGHTEST, wanted / 2)
              : Math.max(1e-6, Math.min(loosest, 0.1 * settings.tolerance() / residual));
      // PETSC_DEFAULT, which is -2, leaves the other three limits as they are.
      petsc.call("KSPSetTolerances", ksp, reduction, -2.0, -2.0, -2);
      petsc.call("KSPSolve", ksp, r, correction);
      iterations += petsc.integer("KSPGetIterationNumber", ksp);
      int reason = petsc.integer("KSPGetConvergedReason", ksp);
      petsc.call("VecAXPY", x, 1.0, correction);
      petsc.call("MatResidual", shared.matrix, shared.rightHandSide, x, r);
      residual = shared.norm(r) / size;
      boolean stuck =
          pass > 0
              && residual > settings.tolerance()
              && (residual > before / 2 || pass == MOST_PASSES);
      boolean settled = Solved.hasSettled(residual, shared.norm(correction) / shared.norm(x));
      if (reason < 0 || Double.isNaN(residual) || (stuck && !settled)) {
        throw new Stalled(
            "PETSc's solver did not converge (its reason is %s): after %s iterations the relative residual is %s. Try solver.petsc_options = \"-pc_type lu -pc_factor_mat_solver_type mumps\"."
                .formatted(reason, iterations, Text.number(residual, 2)));
      }
      if (stuck) {
        break;
      }
    }
    return new Solved(new double[0], Settings.SolverSettings.PETSC, iterations, residual);
  }

  private void noteUnusedOptions() {
    for (String word : settings.petscOptions().split("\\s+", -1)) {
      // PETSc reads the options that end in _view when it shuts down.
      if (word.matches("-[A-Za-z].*")
          && !word.endsWith("_view")
          && petsc.integer("PetscOptionsUsed", Pointer.NULL, word.substring(1)) == 0) {
        warnings.add(
            WarningCode.UNUSED_OPTION.warning(
                "PETSc did not use the option "
                    + Text.excerpt(word)
                    + " of solver.petsc_options. Check its spelling and its prefix."));
      }
    }
  }
}
