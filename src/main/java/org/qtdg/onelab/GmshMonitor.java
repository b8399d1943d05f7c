package org.qtdg.onelab;

import org.qtdg.api.Monitor;
import org.qtdg.api.Stage;
import org.qtdg.base.Text;
import org.qtdg.base.Warning;

/** Shows a run in Gmsh's console and status bar, and watches its Stop button. */
final class GmshMonitor implements Monitor {
  /** Nanoseconds between messages to Gmsh: five a second feel prompt and cost little. */
  private static final long INTERVAL = 200_000_000L;

  private final Connection gmsh;
  private String stage = "";
  private long nextShown;
  private long nextAsked = System.nanoTime();

  GmshMonitor(Connection gmsh) {
    this.gmsh = gmsh;
  }

  @Override
  public void begin(Stage next) {
    stage = Text.label(next);
    nextShown = System.nanoTime();
  }

  @Override
  public void progress(double fraction) {
    if (System.nanoTime() >= nextShown) {
      nextShown = System.nanoTime() + INTERVAL;
      gmsh.send(Connection.PROGRESS, stage + " " + Math.round(100 * fraction) + "%");
    }
  }

  @Override
  public void report(String text) {
    text.lines().filter(line -> !line.isBlank()).forEach(line -> gmsh.send(Connection.INFO, line));
  }

  @Override
  public void warning(Warning warning) {
    gmsh.send(Connection.WARNING, "[" + warning.code() + "] " + warning.message());
  }

  @Override
  public boolean isCancelled() {
    if (System.nanoTime() < nextAsked) {
      return false;
    }
    nextAsked = System.nanoTime() + INTERVAL;
    return gmsh.text(gmsh.client + "/Action").equals("stop");
  }
}
