package org.qtdg.cli;

import java.util.concurrent.CancellationException;
import org.qtdg.base.AtExit;
import org.qtdg.base.Failure;

/** The exit statuses, and the one place where a failure becomes a message. */
final class Status {
  static final int DONE = 0;
  static final int FAULT = 1;
  static final int BAD_INPUT = 2;
  static final int STRICT = 3;
  static final int SOLVER = 4;
  private static final int INTERRUPTED = 130;

  /** Stops a run because of a warning. */
  static final class Strict extends RuntimeException {}

  private Status() {}

  static int report(Throwable failure, Console console, boolean verbose) {
    if (AtExit.isStopping() || failure instanceof CancellationException) {
      return INTERRUPTED;
    }
    if (failure instanceof Strict) {
      console.error("stopped by the warnings above, because of --strict.");
      return STRICT;
    }
    Failure described = Failure.of(failure);
    described.messages().forEach(console::error);
    if (verbose && described.kind() == Failure.Kind.FAULT) {
      failure.printStackTrace(console.err());
    }
    return switch (described.kind()) {
      case INPUT -> BAD_INPUT;
      case SOLVER -> SOLVER;
      case INSTALLATION, FAULT -> FAULT;
    };
  }
}
