package org.qtdg.base;

/** How much memory a run may still take. */
public final class Memory {
  public static final String ADVICE =
      "Use a coarser mesh or a lower degree, or allow Java more memory, as in QTDG_JAVA_OPTS=-Xmx32g.";

  /** The collector needs room to work in. */
  private static final double USABLE = 0.8;

  private Memory() {}

  /** Whether so many more bytes fit in the heap. */
  public static boolean fits(double bytes) {
    if (bytes > available()) {
      // Some of what counts as used may be garbage.
      System.gc();
    }
    return bytes <= available();
  }

  private static double available() {
    Runtime runtime = Runtime.getRuntime();
    return USABLE * runtime.maxMemory() - (runtime.totalMemory() - runtime.freeMemory());
  }

  /** The refusal of something that needs so many bytes. */
  public static SolverException shortage(String what, double bytes, String alternative) {
    return new SolverException(
        what
            + " needs about "
            + Text.number(bytes / 1e9, 2)
            + " GB of memory, but only "
            + Text.number(Math.max(0, available()) / 1e9, 2)
            + " GB is available. "
            + alternative
            + ADVICE);
  }
}
