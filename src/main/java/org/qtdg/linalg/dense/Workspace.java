package org.qtdg.linalg.dense;

import java.util.ArrayList;
import java.util.List;
import org.qtdg.linalg.Matrix;

/**
 * Memory for the intermediate matrices of one piece of work, which the thread's next piece uses
 * again. At a high degree a cell needs several megabytes of them. New arrays would have to be
 * cleared, and would never be in the cache.
 */
public final class Workspace {
  /** The numbers in a page. A larger matrix gets an array of its own. */
  private static final int PAGE = 1 << 18;

  /** With more pages than these, the memory is no longer in the cache when it is used again. */
  private static final int MOST_PAGES = 8;

  /** A matrix with fewer entries is quicker to allocate than to look up. */
  private static final int FEWEST_ENTRIES = 128;

  private static final ThreadLocal<Workspace> OWN = ThreadLocal.withInitial(Workspace::new);

  private final List<double[]> pages = new ArrayList<>();
  private boolean open;

  /** The numbers in use, counted from the start of the first page. */
  private int used;

  private Workspace() {}

  /**
   * Does a piece of work. The matrices that it takes are overwritten afterwards, so it must copy
   * those that it keeps.
   */
  public static void run(Runnable work) {
    Workspace own = OWN.get();
    boolean wasOpen = own.open;
    int usedBefore = own.used;

    own.open = true;
    try {
      work.run();
    } finally {
      own.open = wasOpen;
      own.used = usedBefore;
    }
  }

  /**
   * A matrix with arbitrary entries, whose rows lie one after another. Outside {@link #run} it is a
   * new one.
   */
  public static Matrix take(int rows, int columns) {
    long size = (long) rows * columns;
    return size < FEWEST_ENTRIES || size > PAGE
        ? new Matrix(rows, columns)
        : OWN.get().next(rows, columns);
  }

  private Matrix next(int rows, int columns) {
    int size = rows * columns;
    int page = (used + size - 1) / PAGE;
    if (!open || page >= MOST_PAGES) {
      return new Matrix(rows, columns);
    }
    if (page == pages.size()) {
      pages.add(new double[PAGE]);
    }
    int start = Math.max(0, used - page * PAGE);
    used = page * PAGE + start + size;
    return new Matrix(pages.get(page), start, rows, columns, columns);
  }
}
