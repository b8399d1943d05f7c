package org.qtdg.output.formats;

import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.qtdg.base.Workers;

/**
 * Appends batches of text to a file in order. Each thread writes the batch that it made, as soon as
 * the lengths of the earlier ones are known.
 */
final class OrderedWriter {
  private final FileChannel channel;

  /** The buffers that no thread is filling. */
  private final Queue<PosText> buffers = new ConcurrentLinkedQueue<>();

  private long size;

  /** The index of the first item that has no place in the file yet. */
  private int next;

  OrderedWriter(FileChannel channel) {
    this.channel = channel;
  }

  /** Appends a text, and empties it. */
  synchronized void append(PosText text) {
    ByteBuffer bytes = text.drain();
    Base64Block.write(channel, bytes, size);
    size += bytes.limit();
  }

  /** Adds the text of the items from one index up to another. */
  @FunctionalInterface
  interface Format {
    void add(int from, int to, PosText text);
  }

  /** Appends the text of each of {@code count} items. */
  void append(int count, int batch, Workers workers, Format format) {
    synchronized (this) {
      next = 0;
    }
    workers.forRanges(
        count,
        batch,
        (from, to) -> {
          PosText text = Objects.requireNonNullElseGet(buffers.poll(), PosText::new);
          ByteBuffer bytes;
          long position;
          try {
            format.add(from, to, text);
          } finally {
            // A batch that failed takes its turn too, or the later ones would wait for ever.
            bytes = text.drain();
            position = reserve(from, to, bytes.limit());
          }
          Base64Block.write(channel, bytes, position);
          buffers.add(text);
        });
  }

  /** Waits for the earlier batches, which have all been started, and returns this one's place. */
  private synchronized long reserve(int from, int to, int length) {
    try {
      while (next < from) {
        wait();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted");
    } finally {
      next = Math.max(next, to);
      notifyAll();
    }
    size += length;
    return size - length;
  }
}
