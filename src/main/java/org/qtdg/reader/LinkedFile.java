package org.qtdg.reader;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.qtdg.base.InputException;
import org.qtdg.base.Text;

/** Finds a file that another file names. */
final class LinkedFile {
  private LinkedFile() {}

  /**
   * The ordinary file of this name, beside the first of the owners that has it. Backslashes may
   * stand between folders, as Windows writes them.
   */
  static Optional<Path> find(String name, String... owners) {
    for (String owner : owners) {
      for (String spelling : List.of(name, name.replace('\\', '/'))) {
        try {
          Path file = Path.of(owner).resolveSibling(spelling);
          if (Files.isRegularFile(file)) {
            return Optional.of(file);
          }
        } catch (InvalidPathException noSuchFile) {
          // The other spelling may be valid.
        }
      }
    }
    return Optional.empty();
  }

  /** The cause and the fix, for a name that is not found. */
  static String missing(String name) {
    return "it names the file "
        + Text.printable(name)
        + ", which is not there. Copy that along, or mend the name.";
  }

  /** The one name that all names of a file lead to. */
  static Path real(Path file) {
    try {
      return file.toRealPath();
    } catch (IOException e) {
      throw InputException.cannot("read", file, e);
    }
  }
}
