package org.qtdg.cluster;

import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.qtdg.api.Monitor;
import org.qtdg.base.Failure;
import org.qtdg.base.InputErrors;
import org.qtdg.base.Place;
import org.qtdg.base.Text;
import org.qtdg.casefile.Settings;
import org.qtdg.output.formats.PartitionedOutput;
import org.qtdg.workflow.Workflow;

/** Runs one MPI rank of a solve: the usual stages, on the rank's own cells. */
public final class MpiJob {
  /** How long a failed rank waits to tell the others, which may be busy or blocked in PETSc. */
  private static final long PATIENCE_SECONDS = 10;

  /**
   * How a job ended, which is the same on all ranks.
   *
   * @param finished null after a failure
   */
  public record Ending(Workflow.@Nullable Finished finished, @Nullable Failure failure) {}

  private MpiJob() {}

  /**
   * Runs this rank. If it fails and the others do not answer in time, {@code abort} is given the
   * failure. That should end the process, whereupon mpiexec ends the others.
   */
  public static Ending run(
      Settings settings,
      Path out,
      Monitor monitor,
      int threads,
      Function<Throwable, Failure> describe,
      Consumer<Failure> abort) {
    requireDistributed(settings);
    try (Petsc petsc = new Petsc()) {
      MpiRanks ranks = new MpiRanks(petsc);
      try {
        try (Workflow workflow =
            new Workflow(
                monitor, threads, ranks, new PetscSolver(petsc, ranks, settings.solver()))) {
          return new Ending(workflow.solve(settings, out), null);
        } catch (MpiRanks.SharedFailure shared) {
          throw shared;
        } catch (RuntimeException | OutOfMemoryError own) {
          throw broadcast(ranks, describe.apply(own), abort);
        }
      } catch (MpiRanks.SharedFailure shared) {
        return new Ending(null, shared.failure);
      }
    }
  }

  private static MpiRanks.SharedFailure broadcast(
      MpiRanks ranks, Failure failure, Consumer<Failure> abort) {
    // Later ranks wait longer, so that one message is printed even if several fail.
    CompletableFuture<Void> alarm =
        CompletableFuture.runAsync(
            () -> abort.accept(failure),
            CompletableFuture.delayedExecutor(
                PATIENCE_SECONDS + 3L * Math.min(ranks.rank(), 20), TimeUnit.SECONDS));
    try {
      ranks.gather(failure);
      return new MpiRanks.SharedFailure(failure);
    } catch (MpiRanks.SharedFailure first) {
      return first;
    } finally {
      alarm.cancel(false);
    }
  }

  private static void requireDistributed(Settings settings) {
    InputErrors mistakes = new InputErrors();
    String advice =
        " is not available with solver.kind = \"petsc\". Remove it, or solve in one process with another solver.";
    settings.adapt().ifPresent(adapt -> mistakes.add(adapt.place(), "adaptivity" + advice));
    Settings.OutputSettings output = settings.output();
    output.bounds().ifPresent(b -> mistakes.add(b.place(), "a bound on the field" + advice));
    settings
        .earlierUnknowns()
        .forEach(f -> mistakes.add(f.model().place(), "a computed flow" + advice));
    Optional<Place> nonlinearity = settings.model().nonlinearity();
    nonlinearity.ifPresent(place -> mistakes.add(place, "a term that depends on u" + advice));
    for (String format : output.formats()) {
      if (!PartitionedOutput.FORMATS.contains(format)) {
        mistakes.add(output.place(), "the format " + Text.excerpt(format) + advice);
      }
    }
    mistakes.throwIfAny();
  }
}
