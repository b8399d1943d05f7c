package org.qtdg.base;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * A folder that is removed with its content when it is closed, or when the program is stopped. One
 * that a killed program left is removed by the next that is made beside it.
 */
public final class TemporaryFolder implements AutoCloseable {
  private final Path path;
  private final ShutdownCleanup removal;

  /** Creates a folder in the system's temporary directory. */
  public TemporaryFolder() throws IOException {
    this(Path.of(System.getProperty("java.io.tmpdir")));
  }

  public TemporaryFolder(Path parent) throws IOException {
    // Files.createTempDirectory is avoided: its secure random numbers are slow to start.
    Path created = Files.createDirectory(parent.resolve(StaleFolders.newName()));
    File file = created.toFile();
    file.setReadable(false, false);
    file.setReadable(true, true);
    path = created;
    removal = new ShutdownCleanup(() -> remove(file));
    StaleFolders.beside(created).forEach(orphan -> remove(orphan.toFile()));
  }

  public Path path() {
    return path;
  }

  private static void remove(File file) {
    File[] children = Files.isSymbolicLink(file.toPath()) ? null : file.listFiles();
    for (File child : children == null ? new File[0] : children) {
      remove(child);
    }
    file.delete();
  }

  @Override
  public void close() {
    removal.close();
  }
}
