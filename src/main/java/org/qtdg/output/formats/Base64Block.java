package org.qtdg.output.formats;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.Base64;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A block of base64 at a known position in a file, which threads fill in any order. Base64 encodes
 * three bytes at a time, so a triple that two threads share is held until the end.
 */
final class Base64Block {
  private final FileChannel channel;
  private final long start;
  private final long size;
  private final Map<Long, byte[]> shared = new ConcurrentHashMap<>();

  /** A block of {@code size} bytes, whose text starts at the file position {@code start}. */
  Base64Block(FileChannel channel, long start, long size) {
    this.channel = channel;
    this.start = start;
    this.size = size;
  }

  /** Where the text ends in the file. */
  long end() {
    return start + (size + 2) / 3 * 4;
  }

  /** Sets the bytes from this offset on. */
  void put(long offset, byte[] bytes) {
    int from = Math.min(bytes.length, Math.floorMod(-offset, 3));
    int to = bytes.length - (bytes.length - from) % 3;
    encode((offset + from) / 3, ByteBuffer.wrap(bytes, from, to - from));
    keep(offset, bytes, 0, from);
    keep(offset, bytes, to, bytes.length);
  }

  /** Writes the shared triples. Call it after all bytes are set. */
  void finish() {
    shared.forEach(
        (triple, bytes) ->
            encode(triple, ByteBuffer.wrap(bytes, 0, (int) Math.min(3, size - 3 * triple))));
  }

  private void keep(long offset, byte[] bytes, int from, int to) {
    for (int i = from; i < to; i++) {
      long at = offset + i;
      shared.computeIfAbsent(at / 3, triple -> new byte[3])[(int) (at % 3)] = bytes[i];
    }
  }

  private void encode(long firstTriple, ByteBuffer bytes) {
    write(channel, Base64.getEncoder().encode(bytes), start + 4 * firstTriple);
  }

  static void write(FileChannel channel, ByteBuffer bytes, long position) {
    try {
      while (bytes.hasRemaining()) {
        channel.write(bytes, position + bytes.position());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
