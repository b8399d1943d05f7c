package org.qtdg.api;

import java.io.IOException;
import java.nio.file.Path;
import org.qtdg.base.Workers;

/**
 * Writes a result file. Its name is listed in {@code output.formats}, and is the file's extension.
 */
public interface ResultWriter extends Extension {
  /** Writes to a temporary path, which is moved into place once all files are whole. */
  void write(Result result, Path file, Workers workers) throws IOException;
}
