package org.qtdg.base;

import java.util.concurrent.CountDownLatch;

/**
 * Lets a run that is stopped, as by Ctrl-C, keep what it has. Once the run has a result, the
 * program's end waits until this is closed, and the run is asked to drop its further work.
 */
public final class Interruption implements AutoCloseable {
  private final CountDownLatch closed = new CountDownLatch(1);
  private volatile boolean hasResult;
  private volatile boolean requested;
  private volatile boolean finishing;

  /** Says that there is a result to keep, and that the work from here on may be dropped. */
  public void beginOptionalWork() {
    hasResult = true;
  }

  /** Says that the work from here on is needed to keep the result. */
  public void endOptionalWork() {
    finishing = true;
  }

  /** Asks the run to stop, and returns whether it has a result to wait for. */
  public boolean request() {
    requested = hasResult;
    return requested;
  }

  /** Whether the work in hand should be cancelled. */
  public boolean isPending() {
    return requested && !finishing;
  }

  /** Makes the program's end request the stop, and wait. {@code notice} runs before the wait. */
  public void watchShutdown(Runnable notice) {
    ShutdownCleanup.precede(
        () -> {
          if (closed.getCount() > 0 && request()) {
            notice.run();
            try {
              closed.await();
            } catch (InterruptedException e) {
              Thread.currentThread().interrupt();
            }
          }
        });
  }

  @Override
  public void close() {
    closed.countDown();
  }
}
