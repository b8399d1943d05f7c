package org.qtdg.linalg.batch;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Collects cells or faces of the same kind into batches, and hands each on when it is full. The
 * batches depend only on the order in which the items come.
 */
public final class Batcher<T> {
  /**
   * A batch holds at most this many items: enough to repay a vector loop, while a few hundred of
   * its arrays still fit a core's cache.
   */
  public static final int LANES = 64;

  /** With fewer lanes, starting each loop costs more than treating the items one by one. */
  private static final int FEWEST_LANES = 8;

  /**
   * With more entries in its table of monomials at points, a batch no longer fits the cache, and
   * single products are quicker.
   */
  private static final int LARGEST_TABLE = 3000;

  private final Map<Object, List<T>> waiting = new LinkedHashMap<>();
  private final Consumer<List<T>> action;

  public Batcher(Consumer<List<T>> action) {
    this.action = action;
  }

  /** Returns whether batching pays for items whose largest table has this number of entries. */
  public static boolean isWorthwhile(long entries) {
    return entries <= LARGEST_TABLE;
  }

  /**
   * Adds an item, which may share a batch with those of an equal kind. Its largest table has so
   * many entries.
   */
  public void add(T item, Object kind, long entries) {
    if (!isWorthwhile(entries)) {
      action.accept(List.of(item));
      return;
    }
    List<T> batch = waiting.computeIfAbsent(kind, key -> new ArrayList<>());
    batch.add(item);
    if (batch.size() == LANES) {
      waiting.remove(kind);
      action.accept(batch);
    }
  }

  /** Hands on the batches that are not full. */
  public void finish() {
    for (List<T> batch : waiting.values()) {
      if (batch.size() < FEWEST_LANES) {
        batch.forEach(item -> action.accept(List.of(item)));
      } else {
        action.accept(batch);
      }
    }
    waiting.clear();
  }
}
