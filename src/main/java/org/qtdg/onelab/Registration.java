package org.qtdg.onelab;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qtdg.base.InputException;
import org.qtdg.base.Text;
import org.qtdg.output.ResultFolder;

/**
 * Makes qtdg one of Gmsh's solvers, in the options that Gmsh reads when it starts. Other options
 * are kept.
 */
public final class Registration {
  private static final String NAME = "qtdg";

  /** Slot 0 is GetDP's. */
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
    String present = read(options);
    int slot = slot(read(home.resolve(windows ? "gmshrc" : ".gmshrc")) + "\n" + present, options);
    String others =
        present.replaceAll(
            "(?m)^Solver\\.(Name|Executable|Extension)" + slot + "\\s*=[^;\\n]*;[ \\t]*(//.*)?\\n?",
            "");
    String lines =
        "Solver.Name"
            + slot
            + " = \""
            + NAME
            + "\";\nSolver.Executable"
            + slot
            + " = \""
            + launcher.toString().replace('\\', '/')
            + "\";\nSolver.Extension"
            + slot
            + " = \".toml\";\n";
    String text = others + (others.isEmpty() || others.endsWith("\n") ? "" : "\n") + lines;
    try (ResultFolder folder = new ResultFolder(home)) {
      folder.add(String.valueOf(options.getFileName()), file -> Files.writeString(file, text));
      return folder.commit().get(0);
    }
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
