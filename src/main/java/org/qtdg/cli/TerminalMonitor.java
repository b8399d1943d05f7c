package org.qtdg.cli;

import java.util.HashSet;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import org.qtdg.api.Monitor;
import org.qtdg.api.Stage;
import org.qtdg.base.Text;
import org.qtdg.base.Warning;
import org.qtdg.base.WarningCode;

/**
 * Shows a run on the console. A long stage gets a bar on a terminal, and a plain line now and then
 * elsewhere.
 */
class TerminalMonitor implements Monitor {
  /** Nanoseconds before progress is first and next shown, so that short stages print nothing. */
  private static final long FIRST_BAR = 300_000_000L;

  private static final long NEXT_BAR = 100_000_000L;
  private static final long FIRST_LINE = 1_000_000_000L;
  private static final long NEXT_LINE = 5_000_000_000L;
  private static final int WIDTH = 30;

  private final Console console;
  private final CaseOptions options;
  private final Set<Warning> warned = new HashSet<>();
  private String stage = "";

  /** The time that a transient run has reached in this stage, if it is one. */
  private OptionalDouble reached = OptionalDouble.empty();

  private long begun;
  private long due;
  private boolean shown;
  private boolean cutShort;

  TerminalMonitor(Console console, CaseOptions options) {
    this.console = console;
    this.options = options;
  }

  /** Under --strict, stops the run if there has been a warning. */
  void enforceStrictness() {
    if (options.strict() && !warned.isEmpty()) {
      throw new ExitStatus.Strict();
    }
  }

  @Override
  public void begin(Stage next) {
    // A run that was cut short keeps its files even under --strict. Its exit status tells anyway.
    if (!cutShort || next != Stage.WRITE) {
      enforceStrictness();
    }
    cutShort = false;
    stage = Text.label(next);
    begun = System.nanoTime();
    due = begun + (console.terminal() ? FIRST_BAR : FIRST_LINE);
    shown = false;
    reached = OptionalDouble.empty();
  }

  @Override
  public void step(double time, Map<String, Double> figures) {
    reached = OptionalDouble.of(time);
  }

  @Override
  public void progress(double fraction) {
    long now = System.nanoTime();
    if (options.quiet() || stage.isEmpty() || now < due) {
      return;
    }
    shown = true;
    due = now + (console.terminal() ? NEXT_BAR : NEXT_LINE);
    String state =
        (reached.isPresent() ? "t = " + Text.number(reached.getAsDouble()) + ", " : "")
            + (fraction > 0 ? Math.round(100 * fraction) + "%, " : "")
            + (now - begun) / 1_000_000_000
            + " s";
    if (console.terminal()) {
      int filled = (int) (WIDTH * fraction);
      String bar = "#".repeat(filled) + ".".repeat(WIDTH - filled);
      console.err().print("\r" + stage + " [" + bar + "] " + state + "\033[K");
      console.err().flush();
    } else {
      console.say(stage + ": " + state);
    }
  }

  @Override
  public void end(Stage ended, double seconds) {
    if (options.verbose() || (shown && !console.terminal())) {
      console.say(stage + ": done in " + Text.number(seconds, 3) + " s");
    } else if (shown) {
      console.clearLine();
    }
    stage = "";
  }

  @Override
  public void report(String text) {
    if (!options.quiet()) {
      console.out().println(Text.printable(text));
    }
  }

  @Override
  public void warning(Warning warning) {
    if (WarningCode.CUT_SHORT.is(warning)) {
      // The command says why it ended early, once the files are written.
      cutShort = true;
    } else if (warned.add(warning)) {
      console.warning(warning);
    }
  }

  @Override
  public void note(String text) {
    if (options.verbose()) {
      console.say(text);
    }
  }
}
