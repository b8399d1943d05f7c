package org.qtdg.base;

import java.io.IOException;
import java.nio.file.CopyOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFileAttributeView;

/** Writes a file whole or not at all, even on a full disk. */
public final class AtomicFile {
  private AtomicFile() {}

  /** Writes a new file, and fails if it exists already. */
  public static void create(Path file, byte[] bytes) throws IOException {
    write(file, bytes);
  }

  /** Writes or replaces a file. An existing one keeps its permissions and its symbolic links. */
  public static void replace(Path file, byte[] bytes) throws IOException {
    write(Files.exists(file) ? file.toRealPath() : file, bytes, StandardCopyOption.ATOMIC_MOVE);
  }

  private static void write(Path file, byte[] bytes, CopyOption... how) throws IOException {
    try (TemporaryFolder staging = new TemporaryFolder(file.resolveSibling("."))) {
      Path draft = Files.write(staging.path().resolve("draft"), bytes);
      if (Files.exists(file)
          && Files.getFileAttributeView(file, PosixFileAttributeView.class) != null) {
        Files.setPosixFilePermissions(draft, Files.getPosixFilePermissions(file));
      }
      Files.move(draft, file, how);
    }
  }
}
