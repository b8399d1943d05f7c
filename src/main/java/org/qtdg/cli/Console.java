package org.qtdg.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.List;
import org.qtdg.base.Text;
import org.qtdg.base.Warning;
import org.qtdg.cluster.MpiEnvironment;
import org.qtdg.output.SeriesNames;

/**
 * Where a command writes: reports to {@code out}; progress, warnings and errors to {@code err}.
 *
 * @param terminal whether {@code err} is a terminal, on which a line can be redrawn
 */
record Console(PrintStream out, PrintStream err, boolean terminal, MpiEnvironment launch) {
  Console(PrintStream out, PrintStream err, boolean terminal) {
    this(out, err, terminal, MpiEnvironment.ALONE);
  }

  /** The console of this process. Under MPI only rank 0 prints. */
  static Console of(MpiEnvironment launch) {
    PrintStream silent = new PrintStream(OutputStream.nullOutputStream(), false, UTF_8);
    // Java cannot tell whether standard error is a terminal, so the launcher says.
    return launch.rank() > 0
        ? new Console(silent, silent, false, launch)
        : new Console(
            new PrintStream(System.out, true, UTF_8),
            new PrintStream(System.err, true, UTF_8),
            Boolean.getBoolean("qtdg.terminal"),
            launch);
  }

  void error(String message) {
    say("error: " + message);
  }

  void warning(Warning warning) {
    say("warning [" + warning.code() + "]: " + warning.message());
  }

  /** Prints a line on {@code err}, in place of any progress bar. */
  void say(String line) {
    clearLine();
    err.println(Text.printable(line));
  }

  void clearLine() {
    if (terminal) {
      err.print("\r\033[K");
      err.flush();
    }
  }

  void wrote(List<Path> files) {
    SeriesNames.abridged(files.stream().map(Path::toString).toList())
        .forEach(file -> out.println(Text.printable("Wrote " + file)));
  }
}
