package org.qtdg.solve;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.qtdg.api.Monitor;
import org.qtdg.api.Stage;
import org.qtdg.base.Progress;
import org.qtdg.base.Text;

/** Runs stages for a monitor: it announces them, times them, and passes on cancellation. */
public final class StageTimer implements Progress {
  private final Monitor monitor;
  private final long start = System.nanoTime();
  private final Map<String, Double> seconds = new LinkedHashMap<>();

  public StageTimer(Monitor monitor) {
    this.monitor = monitor;
  }

  public <T> T run(Stage stage, Supplier<T> work) {
    monitor.begin(stage);
    report(0);
    long begun = System.nanoTime();
    T result = work.get();
    double taken = (System.nanoTime() - begun) / 1e9;
    seconds.merge(Text.label(stage), taken, Double::sum);
    monitor.end(stage, taken);
    return result;
  }

  /** More work for the stage that has just ended. It is timed, but not announced again. */
  public <T> T resume(Stage stage, Supplier<T> work) {
    long begun = System.nanoTime();
    T result = work.get();
    seconds.merge(Text.label(stage), (System.nanoTime() - begun) / 1e9, Double::sum);
    return result;
  }

  @Override
  public synchronized void report(double fraction) {
    if (monitor.isCancelled()) {
      throw new CancellationException("cancelled");
    }
    monitor.progress(Math.max(0, Math.min(1, fraction)));
  }

  /** The time in each stage so far, and in all. */
  public Map<String, Double> seconds() {
    Map<String, Double> all = new LinkedHashMap<>(seconds);
    all.put("total", (System.nanoTime() - start) / 1e9);
    return all;
  }
}
