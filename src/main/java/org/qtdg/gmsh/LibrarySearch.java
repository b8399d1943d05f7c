package org.qtdg.gmsh;

import com.sun.jna.Library;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qtdg.base.InstallationException;

/** Finds Gmsh's library where the SDK, pip, Conda, Homebrew or the system put it. */
final class LibrarySearch {
  private static final Pattern NAME =
      Pattern.compile("libgmsh\\.so[.\\d]*|libgmsh[.\\d]*\\.dylib|gmsh(-[.\\d]+)?\\.dll");
  private static final List<String> FOLDERS =
      List.of("lib", "lib64", "bin", "Library/bin", "Library/lib");
  private static final String PATH_VARIABLE = "QTDG_GMSH_LIBRARY";

  private LibrarySearch() {}

  /** Loads the first candidate that works, or throws an {@link InstallationException}. */
  static NativeLibrary load() {
    try {
      NativeLibrary.getProcess();
    } catch (LinkageError e) {
      throw new InstallationException(
          "Java cannot unpack its bridge to native code ("
              + cause(e)
              + "). Free some space there, or name a folder that may hold programs, as in QTDG_JAVA_OPTS=-Djna.tmpdir=FOLDER.");
    }
    List<String> broken = new ArrayList<>();
    String absent = "";
    for (String name : candidates(System.getenv())) {
      try {
        return NativeLibrary.getInstance(name, Map.of(Library.OPTION_STRING_ENCODING, "UTF-8"));
      } catch (UnsatisfiedLinkError e) {
        String cause = cause(e);
        // The system's loader names the file that it misses, which may be one that Gmsh needs.
        if (new File(name).isFile()
            || cause.matches("(?!.*gmsh.*: cannot open).*\\.so[.\\d]*: .*")) {
          broken.add(name + ": " + cause);
        } else if (absent.isEmpty()) {
          absent = cause;
        }
      }
    }
    throw new InstallationException(
        broken.isEmpty()
            ? "it is not found ("
                + absent
                + "). Install it (Debian and Ubuntu: apt install libgmsh-dev; elsewhere: pip install gmsh), or set "
                + PATH_VARIABLE
                + " to its path."
            : "it does not load ("
                + broken.get(0)
                + "). Install what it lacks, or set "
                + PATH_VARIABLE
                + " to another build.");
  }

  /** The loader's own message, which JNA puts in the line below its heading. */
  private static String cause(Throwable failure) {
    List<String> lines = String.valueOf(failure.getMessage()).lines().toList();
    return lines.size() > 1 ? lines.get(1) : String.join("", lines);
  }

  /** Paths, and names for the system's loader, in the order to try them. */
  static List<String> candidates(Map<String, String> environment) {
    String given = environment.get(PATH_VARIABLE);
    if (given != null) {
      return List.of(given);
    }
    Stream<File> environments =
        Stream.of("VIRTUAL_ENV", "CONDA_PREFIX")
            .map(environment::get)
            .filter(Objects::nonNull)
            .map(File::new);
    // Windows has the version in the library's name.
    Stream<String> versioned =
        IntStream.iterate(15, minor -> minor >= 8 && Platform.isWindows(), minor -> minor - 1)
            .mapToObj(minor -> "gmsh-4." + minor);
    String path = environment.getOrDefault("PATH", environment.getOrDefault("Path", ""));
    return Stream.of(
            Stream.concat(prefixes(path), environments).flatMap(LibrarySearch::under),
            Stream.of("gmsh"),
            versioned,
            Stream.of("/opt/homebrew", "/usr/local").map(File::new).flatMap(LibrarySearch::under))
        .flatMap(names -> names)
        .distinct()
        .toList();
  }

  /** The installation prefixes of the first gmsh on the path, and of its link's target. */
  private static Stream<File> prefixes(String path) {
    return Pattern.compile(File.pathSeparator)
        .splitAsStream(path)
        .filter(folder -> new File(folder).isAbsolute())
        .flatMap(
            folder -> Stream.of("gmsh", "gmsh.exe", "gmsh.bat").map(name -> new File(folder, name)))
        .filter(File::isFile)
        .limit(1)
        .flatMap(program -> Stream.of(target(program), program))
        .map(program -> new File(program.getParentFile(), ".."));
  }

  private static File target(File link) {
    try {
      return link.getCanonicalFile();
    } catch (IOException unreadable) {
      return link;
    }
  }

  private static Stream<String> under(File prefix) {
    return FOLDERS.stream()
        .map(
            folder ->
                target(new File(prefix, folder))
                    .listFiles((parent, name) -> NAME.matcher(name).matches()))
        .filter(Objects::nonNull)
        .flatMap(files -> Arrays.stream(files).sorted(Comparator.comparing(File::getName)))
        .map(File::getPath);
  }
}
