package org.qtdg.cli;

import java.util.List;
import java.util.concurrent.CancellationException;
import org.qtdg.base.Failure;
import org.qtdg.base.ShutdownCleanup;

/** The exit statuses, and the one place where a failure becomes a message. */
final class ExitStatus {
  static final int DONE = 0;
  static final int FAULT = 1;
  static final int BAD_INPUT = 2;
  static final int STRICT = 3;
  static final int SOLVER = 4;
  static final int INTERRUPTED = 130;

  /** Stops a run because of a warning. */
  static final class Strict extends RuntimeException {}

  private ExitStatus() {}

  static int report(Throwable failure, Console console, boolean verbose) {
    if (ShutdownCleanup.isStopping() || failure instanceof CancellationException) {
      return INTERRUPTED;
    }
    Failure described = describe(failure);
    if (verbose && described.kind() == Failure.Kind.FAULT) {
      failure.printStackTrace(console.err());
    }
    return report(described, console);
  }

  static Failure describe(Throwable failure) {
    return failure instanceof Strict
        ? new Failure(
            Failure.Kind.STRICT, List.of("stopped by the warnings above, because of --strict."))
        : Failure.of(failure);
  }

  static int report(Failure failure, Console console) {
    failure.messages().forEach(console::error);
    return switch (failure.kind()) {
      case STRICT -> STRICT;
      case INPUT -> BAD_INPUT;
      case SOLVER -> SOLVER;
      case INSTALLATION, FAULT -> FAULT;
    };
  }
}
