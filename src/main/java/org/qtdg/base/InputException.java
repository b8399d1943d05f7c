package org.qtdg.base;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;

/** Mistakes in what the user gave. Each message names the place, the cause and the fix. */
public final class InputException extends RuntimeException {
  private final List<String> mistakes;

  public InputException(String mistake) {
    this(List.of(mistake));
  }

  public InputException(List<String> mistakes) {
    super(String.join("\n", mistakes));
    this.mistakes = List.copyOf(mistakes);
  }

  /** One message for each mistake. */
  public List<String> mistakes() {
    return mistakes;
  }

  /** The error for a failed file operation. {@code action} is a verb, such as "read". */
  public static InputException cannot(String action, Path file, IOException failure) {
    String reason = failure instanceof FileSystemException f ? f.getReason() : failure.getMessage();
    String cause;
    if (failure instanceof NoSuchFileException) {
      cause = "there is no such file or folder. Check the path.";
    } else if (failure instanceof AccessDeniedException) {
      cause = "permission denied. Change its permissions, or choose another place.";
    } else if (failure instanceof FileAlreadyExistsException) {
      cause = "a file of that name is in the way. Move it, or choose another place.";
    } else if (reason != null && reason.contains("No space")) {
      cause = "the disk is full. Free some space, or choose a place on another disk.";
    } else {
      cause = reason + ". Check the path and the disk.";
    }
    return new InputException(file + ": cannot " + action + " it: " + cause);
  }
}
