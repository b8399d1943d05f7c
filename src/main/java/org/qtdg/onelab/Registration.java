package org.qtdg.onelab;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qtdg.base.AtomicFile;
import org.qtdg.base.InputException;
import org.qtdg.base.Text;

/** Registers qtdg as a solver in Gmsh's options file, and leaves the other lines untouched. */
public final class Registration {
  private static final String NAME = "qtdg";

  /** Gmsh's number of solver slots. Slot 0 is left to GetDP. */
  private static final int SLOTS = 10;

  private Registration() {}

  /** Returns the file that was written. */
  public static Path register(Path launcher) {
    if (launcher.toString().contains("\"")) {
      throw new InputException(
          launcher + ": Gmsh cannot run a program with a quote in its path. Move qtdg elsewhere.");
    }
    boolean windows = File.separatorChar == '\\';
    Path home =
        Path.of(
            Stream.of("GMSH_HOME", windows ? "APPDATA" : "HOME")
                .map(System::getenv)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(System.getProperty("user.home")));
    Path options = home.resolve(windows ? "gmsh-options" : ".gmsh-options");
    int slot =
        slot(read(home.resolve(windows ? "gmshrc" : ".gmshrc")) + "\n" + read(options), options);
    byte[] present = Files.exists(options) ? Text.bytes(options) : new byte[0];
    if (Text.wideCharset(present).isPresent()) {
      throw new InputException(
          options
              + " is in UTF-16 or UTF-32, which Gmsh cannot read. Save it as UTF-8, and try again.");
    }
    try {
      if (!Files.isDirectory(home)) {
        Files.createDirectories(home);
      }
      AtomicFile.replace(options, edited(present, slot, launcher));
    } catch (IOException e) {
      throw InputException.cannot("write", options, e);
    }
    return options;
  }

  /** Sets a slot in the options. They are read as Latin-1, which preserves every byte. */
  private static byte[] edited(byte[] options, int slot, Path launcher) {
    String present = new String(options, ISO_8859_1);
    String end = present.contains("\r\n") ? "\r\n" : "\n";
    String others =
        present.replaceAll(
            "(?md)^Solver\\.(Name|Executable|Extension)"
                + slot
                + "\\s*=\\s*\"[^\"\\n]*\"\\s*;[ \\t]*(//[^\\r\\n]*)?\\r?\\n?",
            "");
    String path = new String(launcher.toString().replace('\\', '/').getBytes(UTF_8), ISO_8859_1);
    return (others
            + (others.isEmpty() || others.endsWith("\n") ? "" : end)
            + ("Solver.Name" + slot + " = \"" + NAME + "\";" + end)
            + ("Solver.Executable" + slot + " = \"" + path + "\";" + end)
            + ("Solver.Extension" + slot + " = \".toml\";" + end))
        .getBytes(ISO_8859_1);
  }

  private static String read(Path file) {
    return Files.exists(file) ? Text.read(file) : "";
  }

  /** The slot that qtdg has already, or else the first free one. */
  private static int slot(String options, Path file) {
    Map<Integer, String> names = new HashMap<>();
    Pattern.compile("(?m)^\\s*Solver\\.Name(\\d)\\s*=\\s*\"([^\"]*)\"")
        .matcher(options)
        .results()
        .forEach(match -> names.put(Integer.valueOf(match.group(1)), match.group(2)));
    return Stream.of(NAME, "")
        .flatMap(
            wanted ->
                IntStream.range(1, SLOTS)
                    .filter(slot -> names.getOrDefault(slot, "").equals(wanted))
                    .boxed())
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    file
                        + ": all of Gmsh's solver slots are taken. Remove a solver in Gmsh, and try again."));
  }
}
