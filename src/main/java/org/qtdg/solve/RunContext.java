package org.qtdg.solve;

import java.util.Optional;
import java.util.function.Function;
import org.qtdg.api.LinearSolver;
import org.qtdg.api.Monitor;
import org.qtdg.base.Ranks;
import org.qtdg.base.Workers;

/**
 * What the stages of one run share.
 *
 * @param shared the solver, if the run is one rank's part of a job
 * @param plugins gives the installed solver of a name
 */
public record RunContext(
    Monitor monitor,
    Workers workers,
    StageTimer stages,
    Ranks ranks,
    Optional<DistributedSolver> shared,
    Function<String, LinearSolver> plugins) {
  /** The same run with a monitor that is told nothing, but can still cancel. */
  public RunContext quiet() {
    Monitor deaf =
        new Monitor() {
          @Override
          public boolean isCancelled() {
            return monitor.isCancelled();
          }
        };
    return new RunContext(deaf, workers, new StageTimer(deaf), ranks, shared, plugins);
  }
}
