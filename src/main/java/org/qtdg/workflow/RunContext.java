package org.qtdg.workflow;

import java.util.Optional;
import org.qtdg.api.Monitor;
import org.qtdg.base.Ranks;
import org.qtdg.base.Workers;

/**
 * What the stages of one run share.
 *
 * @param shared the solver, if the run is one rank's part of a job
 */
record RunContext(
    Monitor monitor,
    Workers workers,
    StageTimer stages,
    Ranks ranks,
    Optional<DistributedSolver> shared) {
  /** The same, but its monitor hears nothing, and can only cancel. */
  RunContext quiet() {
    Monitor deaf =
        new Monitor() {
          @Override
          public boolean isCancelled() {
            return monitor.isCancelled();
          }
        };
    return new RunContext(deaf, workers, new StageTimer(deaf), ranks, shared);
  }
}
