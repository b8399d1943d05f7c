package org.qtdg.solve;

import java.util.EnumMap;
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
  private final Map<Stage, Double> seconds = new EnumMap<>(Stage.class);

  /** The nanoseconds of the work that was done aside. */
  private long aside;

  public StageTimer(Monitor monitor) {
    this.monitor = monitor;
  }

  public <T> T run(Stage stage, Supplier<T> work) {
    monitor.begin(stage);
    report(0);
    long begun = clock();
    T result = work.get();
    double taken = (clock() - begun) / 1e9;
    seconds.merge(stage, taken, Double::sum);
    monitor.end(stage, taken);
    return result;
  }

  /** More work for the stage that has just ended. It is timed, but not announced again. */
  public <T> T resume(Stage stage, Supplier<T> work) {
    long begun = clock();
    T result = work.get();
    seconds.merge(stage, (clock() - begun) / 1e9, Double::sum);
    return result;
  }

  /** Work for one stage in the midst of another, which is not charged for it. */
  public void aside(Stage stage, Runnable work) {
    long begun = System.nanoTime();
    work.run();
    long taken = System.nanoTime() - begun;
    aside += taken;
    seconds.merge(stage, taken / 1e9, Double::sum);
  }

  private long clock() {
    return System.nanoTime() - aside;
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
    Map<String, Double> all = new LinkedHashMap<>();
    seconds.forEach((stage, taken) -> all.put(Text.label(stage), taken));
    all.put("total", (System.nanoTime() - start) / 1e9);
    return all;
  }
}
