package org.qtdg.base;

import java.util.function.BooleanSupplier;

/**
 * Short waits. Waking a thread that has gone to sleep takes far longer, above all in a virtual
 * machine.
 */
public final class SpinWait {
  private static final long PATIENCE = 20_000_000;

  private SpinWait() {}

  /** Whether the condition came to hold within 20 ms. The core is offered to others meanwhile. */
  public static boolean until(BooleanSupplier condition) {
    long start = 0;
    for (int spins = 0; !condition.getAsBoolean(); spins++) {
      if (spins < 200) {
        Thread.onSpinWait();
        continue;
      }
      start = spins == 200 ? System.nanoTime() : start;
      if (System.nanoTime() - start > PATIENCE || Thread.currentThread().isInterrupted()) {
        return false;
      }
      offerCore();
    }
    return true;
  }

  @SuppressWarnings("ThreadPriorityCheck") // Only speed depends on the scheduler's answer.
  private static void offerCore() {
    Thread.yield();
  }
}
