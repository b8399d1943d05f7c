package org.qtdg.cluster;

import com.sun.jna.Pointer;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.qtdg.base.Failure;
import org.qtdg.base.InstallationException;
import org.qtdg.base.Ranks;

/**
 * The ranks of an MPI job. A rank that fails sends its failure in place of its next value, so the
 * others learn of it at their next exchange, whichever that is. Exchanges have a communicator of
 * their own.
 */
final class MpiRanks implements Ranks {
  /** A failure that all ranks know of. */
  static final class SharedFailure extends RuntimeException {
    final Failure failure;

    SharedFailure(Failure failure) {
      this.failure = failure;
    }
  }

  private final Petsc petsc;
  private final Pointer communicator;
  private final int rank;
  private final int size;

  MpiRanks(Petsc petsc) {
    this.petsc = petsc;
    communicator = petsc.create("MPI_Comm_dup", petsc.world);
    rank = petsc.integer("MPI_Comm_rank", communicator);
    size = petsc.integer("MPI_Comm_size", communicator);
  }

  @Override
  public int rank() {
    return rank;
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  @SuppressWarnings(
      "unchecked") // Every rank runs the same code, and so sends the same type, or else a failure.
  public <T extends Serializable> List<T> gather(T own) {
    byte[] sent = serialise(own);

    int[] counts = new int[size];
    int[] count = {sent.length};
    int width = Integer.BYTES;
    petsc.call(
        "MPI_Allgather", count, width, petsc.bytes, counts, width, petsc.bytes, communicator);

    int[] starts = new int[size + 1];
    Arrays.setAll(starts, r -> r == 0 ? 0 : Math.addExact(starts[r - 1], counts[r - 1]));
    byte[] all = new byte[starts[size]];
    petsc.call(
        "MPI_Allgatherv",
        sent,
        sent.length,
        petsc.bytes,
        all,
        counts,
        starts,
        petsc.bytes,
        communicator);
    List<T> values = new ArrayList<>();
    for (int r = 0; r < size; r++) {
      Object value = deserialise(all, starts[r], counts[r]);
      if (value instanceof Failure failure) {
        throw new SharedFailure(failure);
      }
      values.add((T) value);
    }
    return values;
  }

  private static byte[] serialise(Serializable value) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private static Object deserialise(byte[] bytes, int start, int count) {
    try (ObjectInputStream in =
        new ObjectInputStream(new ByteArrayInputStream(bytes, start, count))) {
      return in.readObject();
    } catch (IOException | ClassNotFoundException e) {
      throw new InstallationException(
          "the ranks do not understand each other (" + e + "). Run the same qtdg on all of them.");
    }
  }
}
