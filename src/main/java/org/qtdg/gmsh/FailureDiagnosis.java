package org.qtdg.gmsh;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.qtdg.base.Text;

/** Turns Gmsh's errors and crashes into messages that give a cause and a fix. */
final class FailureDiagnosis {
  /** A process that signal n kills has the exit status 128 + n. */
  private static final int SIGNALLED = 128;

  private static final Map<Integer, String> SIGNALS =
      Map.of(4, "SIGILL", 6, "SIGABRT", 8, "SIGFPE", 9, "SIGKILL", 11, "SIGSEGV", 15, "SIGTERM");

  private FailureDiagnosis() {}

  /** Explains the errors that Gmsh logged, while reading the file or else while meshing. */
  static String ofErrors(String errors, Path input, boolean reading) {
    String fix;
    if (mentions(errors, "not compiled|must be compiled|requires (Netgen|OpenCASCADE|MED|Mmg)")) {
      fix = "This build of Gmsh lacks that: use another, such as that of pip install gmsh.";
    } else if (mentions(errors, "(Unable to|Could not) open|does not exist|No such file")) {
      fix = "Check the path, which starts from the folder of the file that names it.";
    } else if (!reading) {
      fix =
          "It read the file, but could not mesh it. Try another mesh.size or Mesh.Algorithm, and look for parts that overlap.";
    } else if (Mesher.isScript(input)) {
      fix =
          "Mend that statement. If the script runs elsewhere, it may be written for another version of Gmsh.";
    } else {
      fix =
          "Gmsh may not know this variant of the format: export the file again, as "
              + (Mesher.isGeometry(input) ? "STEP or BREP." : "MSH 2.2 or 4.1.");
    }
    return "Gmsh reports: " + errors + ". " + fix;
  }

  /** Explains why a worker left no verdict, from its exit status, crash report and output. */
  static String ofExit(int status, Path crash, Path output) {
    if (status == 0) {
      return "Gmsh stopped before it saved a mesh. Remove the Exit; statement from the geometry.";
    }
    // Java catches a fault in native code, writes its report, and exits with 1.
    Optional<String> signal = first("(?m)^#\\s+(SIG[A-Z]+|EXCEPTION_[A-Z_]+)", crash);
    int n = status - SIGNALLED;
    if (signal.isEmpty() && n > 0 && n < 65) {
      signal = Optional.of(SIGNALS.getOrDefault(n, "signal " + n));
    }
    if (signal.equals(Optional.of("SIGKILL"))) {
      return "Gmsh was killed (SIGKILL), as happens when memory runs out. Try a larger mesh.size.";
    }
    Optional<String> shortage =
        first(
            "(?im)^[# ]*(.*(?:bad_alloc|insufficient memory|could not (?:reserve|allocate)).*)",
            output);
    if (shortage.isPresent()) {
      return "Gmsh ran out of memory ("
          + shortage.get()
          + "). Try a larger mesh.size, and see that ulimit -v allows enough.";
    }
    return "Gmsh crashed ("
        + signal.orElse("exit status " + status)
        + "). The file need not be at fault: try another mesh.size, Mesh.Algorithm or version of Gmsh.";
  }

  private static boolean mentions(String text, String pattern) {
    return Pattern.compile(pattern, Pattern.CASE_INSENSITIVE).matcher(text).find();
  }

  private static Optional<String> first(String pattern, Path file) {
    return Pattern.compile(pattern)
        .matcher(Files.exists(file) ? Text.read(file) : "")
        .results()
        .findFirst()
        .map(match -> match.group(1));
  }
}
