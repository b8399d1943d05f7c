package org.qtdg.base;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.function.IntConsumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A fixed number of threads that share loops. The calling thread is one of them. */
public final class Workers implements AutoCloseable {
  private final int threads;
  private final ExecutorService pool;

  public Workers(int threads) {
    this.threads = threads;
    this.pool =
        new java.util.concurrent.ThreadPoolExecutor(
            Math.max(1, threads - 1),
            Math.max(1, threads - 1),
            0,
            TimeUnit.SECONDS,
            new EagerQueue(),
            task -> {
              Thread thread = new Thread(task, "qtdg-worker");
              thread.setDaemon(true);
              return thread;
            });
  }

  public int threads() {
    return threads;
  }

  /** Work on the indices from one bound up to, but without, the other. */
  @FunctionalInterface
  public interface Range {
    void run(int from, int to);
  }

  /**
   * Runs the body on consecutive ranges of {@code batch} indices, which do not depend on the thread
   * count.
   */
  public void forRanges(int count, int batch, Range body) {
    forEach(
        (count + batch - 1) / batch, k -> body.run(k * batch, Math.min(count, (k + 1) * batch)));
  }

  /** Runs the body on each of some items, so many at a time. */
  public void forEach(int[] items, int batch, IntConsumer body) {
    forRanges(
        items.length,
        batch,
        (from, to) -> {
          for (int k = from; k < to; k++) {
            body.accept(items[k]);
          }
        });
  }

  /**
   * The results for consecutive ranges, in order, so that sums do not depend on the thread count.
   */
  public <T> List<T> mapRanges(int count, int batch, BiFunction<Integer, Integer, T> body) {
    List<T> results = new ArrayList<>(Collections.nCopies((count + batch - 1) / batch, null));
    forRanges(count, batch, (from, to) -> results.set(from / batch, body.apply(from, to)));
    return results;
  }

  /** The items that pass a test, in order. */
  public <T> List<T> filter(List<T> items, Predicate<T> test) {
    return mapRanges(
            items.size(), 256, (from, to) -> items.subList(from, to).stream().filter(test).toList())
        .stream()
        .flatMap(List::stream)
        .toList();
  }

  /**
   * Runs the body for each index. Indices are started in order. If some fail, the failure of the
   * lowest is thrown, as in a plain loop.
   */
  public void forEach(int count, IntConsumer body) {
    Loop loop = new Loop(count, body);
    for (int t = 1; t < Math.min(threads, count); t++) {
      pool.execute(loop);
    }
    loop.run();
    loop.finish();
  }

  /** Computes two independent things at once, and combines them. Each may have loops of its own. */
  public <A, B, C> C both(Supplier<A> first, Supplier<B> second, BiFunction<A, B, C> combine) {
    List<A> one = new ArrayList<>();
    List<B> other = new ArrayList<>();
    forEach(
        2,
        k -> {
          if (k == 0) {
            one.add(first.get());
          } else {
            other.add(second.get());
          }
        });
    return combine.apply(one.get(0), other.get(0));
  }

  /** Starts a task on a thread that would otherwise be idle. */
  public void meanwhile(Runnable task) {
    if (threads > 1) {
      pool.execute(task);
    }
  }

  @Override
  public void close() {
    pool.shutdown();
    try {
      pool.awaitTermination(1, TimeUnit.MINUTES);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Loops follow each other closely, so a thread stays awake for a moment after each. */
  private static final class EagerQueue extends java.util.concurrent.LinkedBlockingQueue<Runnable> {
    @Override
    public Runnable take() throws InterruptedException {
      SpinWait.until(() -> !isEmpty());
      return super.take();
    }
  }

  private static final class Loop implements Runnable {
    private final int count;
    private final IntConsumer body;
    private final AtomicInteger next = new AtomicInteger();
    private final AtomicInteger running = new AtomicInteger();
    private int failedAt = Integer.MAX_VALUE;
    private @Nullable Throwable failure;

    Loop(int count, IntConsumer body) {
      this.count = count;
      this.body = body;
    }

    @Override
    public void run() {
      running.incrementAndGet();
      int index = -1;
      try {
        while ((index = next.getAndIncrement()) < count) {
          body.accept(index);
        }
      } catch (RuntimeException | Error e) {
        fail(index, e);
      } finally {
        synchronized (this) {
          running.decrementAndGet();
          notifyAll();
        }
      }
    }

    private synchronized void fail(int index, Throwable cause) {
      next.set(count);
      if (index < failedAt) {
        failedAt = index;
        failure = cause;
      }
    }

    void finish() {
      SpinWait.until(() -> running.get() == 0);
      awaitAll();
    }

    private synchronized void awaitAll() {
      try {
        while (running.get() > 0) {
          wait();
        }
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new CancellationException("interrupted");
      }
      if (failure instanceof RuntimeException e) {
        throw e;
      }
      if (failure instanceof Error e) {
        throw e;
      }
    }
  }
}
