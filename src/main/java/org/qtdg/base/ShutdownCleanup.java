package org.qtdg.base;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CancellationException;

/** Runs a clean-up when it is closed, or when the program is stopped before that, as by Ctrl-C. */
public final class ShutdownCleanup implements AutoCloseable {
  private static final Deque<ShutdownCleanup> OPEN = new ArrayDeque<>();
  private static boolean stopping;
  private static volatile Runnable first = () -> {};

  static {
    Runtime.getRuntime().addShutdownHook(new Thread(ShutdownCleanup::closeAll));
  }

  private final Runnable cleanUp;

  public ShutdownCleanup(Runnable cleanUp) {
    this.cleanUp = cleanUp;
    synchronized (OPEN) {
      if (stopping) {
        cleanUp.run();
        throw new CancellationException("stopped");
      }
      OPEN.push(this);
    }
  }

  /** Whether the program is being stopped, which explains any failure from now on. */
  public static boolean isStopping() {
    synchronized (OPEN) {
      return stopping;
    }
  }

  /** Sets what a stopped program does before any clean-up. */
  static void precede(Runnable action) {
    first = action;
  }

  private static void closeAll() {
    first.run();
    synchronized (OPEN) {
      stopping = true;
      List.copyOf(OPEN).forEach(ShutdownCleanup::close);
    }
  }

  @Override
  public void close() {
    synchronized (OPEN) {
      if (OPEN.remove(this)) {
        cleanUp.run();
      }
    }
  }
}
