package org.qtdg.base;

import java.nio.file.InvalidPathException;
import java.util.List;

/** The reason why a run failed, as the messages that a front end shows to the user. */
public record Failure(Kind kind, List<String> messages) implements java.io.Serializable {
  /** The cause of the failure, which decides the exit status. */
  public enum Kind {
    INPUT,
    SOLVER,
    INSTALLATION,
    FAULT,
    /** A warning was given in strict mode. */
    STRICT
  }

  public static Failure of(Throwable cause) {
    String message = String.valueOf(cause.getMessage());
    if (cause instanceof InputException input) {
      return new Failure(Kind.INPUT, input.mistakes());
    } else if (cause instanceof InvalidPathException) {
      return new Failure(
          Kind.INPUT,
          List.of("a path is not valid here: " + message + ". Rename it, or use a UTF-8 locale."));
    } else if (cause instanceof SolverException) {
      return new Failure(Kind.SOLVER, List.of(message));
    } else if (cause instanceof OutOfMemoryError) {
      return new Failure(Kind.SOLVER, List.of("out of memory. " + Memory.ADVICE));
    } else if (cause instanceof InstallationException) {
      return new Failure(Kind.INSTALLATION, List.of(message));
    }
    return new Failure(
        Kind.FAULT,
        List.of(
            "a fault in qtdg or a plugin: "
                + cause
                + ". Please report it, with the output of --verbose."));
  }
}
