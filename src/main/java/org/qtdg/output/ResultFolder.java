package org.qtdg.output;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.qtdg.base.InputException;
import org.qtdg.base.TemporaryFolder;

/**
 * Gathers a run's files in a hidden folder, and moves them into place only when all are whole. So a
 * failed run harms no earlier result. Opening it early shows early whether the folder can be
 * written.
 */
public final class ResultFolder implements AutoCloseable {
  /** Writes one file. */
  @FunctionalInterface
  public interface Content {
    void writeTo(Path file) throws IOException;
  }

  private final Path folder;
  private final TemporaryFolder staging;
  private final Set<String> names = new LinkedHashSet<>();

  public ResultFolder(Path folder) {
    this.folder = folder;
    try {
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      staging = new TemporaryFolder(folder);
      // A full disk may still take an empty folder.
      add("probe", file -> Files.write(file, new byte[1]));
      names.clear();
    } catch (IOException e) {
      throw InputException.cannot("write results to", folder, e);
    }
  }

  /** Whether a file lies in this folder. */
  public boolean holds(Path file) {
    try {
      return Files.isSameFile(folder, file.toAbsolutePath().resolveSibling("."));
    } catch (IOException absent) {
      return false;
    }
  }

  public void add(String name, Content content) {
    try {
      content.writeTo(staging.path().resolve(name));
      names.add(name);
    } catch (IOException e) {
      throw InputException.cannot("write", folder.resolve(name), e);
    }
  }

  /** Moves the files into place, and returns their paths. */
  public List<Path> commit() {
    List<Path> files = names.stream().map(folder::resolve).toList();
    for (Path file : files) {
      if (Files.isDirectory(file)) {
        throw new InputException(
            file
                + ": a folder of this name is in the way. Move it, or choose another folder with --out.");
      }
    }
    for (String name : names) {
      try {
        Files.move(
            staging.path().resolve(name), folder.resolve(name), StandardCopyOption.ATOMIC_MOVE);
      } catch (IOException e) {
        throw InputException.cannot("write", folder.resolve(name), e);
      }
    }
    names.clear();
    return files;
  }

  @Override
  public void close() {
    staging.close();
  }
}
