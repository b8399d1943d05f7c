package org.qtdg.cli;

import java.io.PrintStream;
import java.nio.file.Path;
import java.util.List;
import org.qtdg.base.Text;

/**
 * Where a command writes: reports to {@code out}; progress, warnings and errors to {@code err}.
 *
 * @param terminal whether {@code err} is a terminal, on which a line can be redrawn
 */
record Console(PrintStream out, PrintStream err, boolean terminal) {
  void error(String message) {
    say("error: " + message);
  }

  /** A line of its own on {@code err}, in place of any progress bar. */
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
    files.forEach(file -> out.println(Text.printable("Wrote " + file)));
  }
}
