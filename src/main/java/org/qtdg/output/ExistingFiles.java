package org.qtdg.output;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.qtdg.base.Text;

/** Tells who wrote each file that is already in a result folder. */
final class ExistingFiles {
  /** What occupies a file name. */
  enum Ownership {
    NOTHING,
    /** A result, which may be replaced. */
    QTDG,
    /** A result that was changed, or a file that may be one. It is kept under another name. */
    DOUBTFUL,
    USER,
    INPUT,
    FOLDER
  }

  private final Path folder;
  private final String owner;
  private final List<Path> inputs;
  private final Map<String, ResultManifest.Entry> recorded;

  ExistingFiles(Path folder, String owner, List<Path> inputs) {
    this.folder = folder;
    this.owner = owner;
    this.inputs = inputs;
    recorded = ResultManifest.read(folder.resolve(ResultManifest.name(owner)));
  }

  /** The manifest's entries, plus an unlisted mesh, which only the old summary can identify. */
  Map<String, ResultManifest.Entry> entries() throws IOException {
    Map<String, ResultManifest.Entry> entries = new TreeMap<>(recorded);
    for (String name : List.of(owner + ".msh", owner + "-mesh.msh")) {
      if (!entries.containsKey(name) && ownership(name) == Ownership.QTDG) {
        entries.put(
            name, ResultManifest.Entry.of(ResultFolder.Purpose.CHECK, folder.resolve(name)));
      }
    }
    return entries;
  }

  Ownership ownership(String name) {
    Path file = folder.resolve(name);
    if (!Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
      return Ownership.NOTHING;
    }
    if (Files.isDirectory(file)) {
      return Ownership.FOLDER;
    }
    if (inputs.stream().anyMatch(input -> isSame(input, file))) {
      return Ownership.INPUT;
    }
    ResultManifest.Entry entry = recorded.get(name);
    if (entry != null) {
      return entry.describes(file)
          ? Ownership.QTDG
          : ResultRecognizer.isResult(file) || ResultRecognizer.isOpaque(file)
              ? Ownership.DOUBTFUL
              : Ownership.USER;
    }
    if (Text.extension(file).equals("msh")) {
      // No version of qtdg writes CASE.msh into the geometry's own folder.
      boolean possible = name.equals(owner + (holdsMeshFile() ? "-mesh.msh" : ".msh"));
      return possible
              && !recorded.containsKey(owner + ".json")
              && ResultRecognizer.isMeshOf(summary(), file)
          ? Ownership.QTDG
          : Ownership.USER;
    }
    if (ResultRecognizer.isOpaque(file)) {
      return Text.extension(file).equals("png") || hasUnrecordedRun()
          ? Ownership.DOUBTFUL
          : Ownership.USER;
    }
    return ResultRecognizer.isResult(file) ? Ownership.QTDG : Ownership.USER;
  }

  /** Whether the first input, which is the geometry or mesh, lies in this folder. */
  boolean holdsMeshFile() {
    return !inputs.isEmpty() && isSame(folder, inputs.get(0).toAbsolutePath().resolveSibling("."));
  }

  /** The first of STEM.EXTENSION, STEM-2.EXTENSION and so on that is free or reusable. */
  String freeName(String stem, String extension, Predicate<String> reusable) {
    for (int n = 1; ; n++) {
      String name = stem + (n == 1 ? "" : "-" + n) + "." + extension;
      if (ownership(name) == Ownership.NOTHING
          || (ownership(name) == Ownership.QTDG && reusable.test(name))) {
        return name;
      }
    }
  }

  boolean isRecorded(String name) {
    return recorded.containsKey(name);
  }

  /** The files that look like this case's results from a solve that left no manifest. */
  List<String> unrecordedResults() {
    String[] names = hasUnrecordedRun() ? folder.toFile().list() : null;
    Pattern own =
        Pattern.compile(
            Pattern.quote(owner)
                + "(\\.(html|pvtu|pvd)|(-rank\\d+|"
                + SeriesNames.SUFFIX
                + ")?\\.(vtu|pos)|-(?!study\\.).+\\.csv)");
    return Arrays.stream(names == null ? new String[0] : names)
        .filter(own.asMatchPredicate())
        .filter(name -> ownership(name) == Ownership.QTDG)
        .sorted()
        .toList();
  }

  private boolean hasUnrecordedRun() {
    // A later check lists the summary that it kept, which does not count as a listed solve.
    return recorded.entrySet().stream()
            .noneMatch(
                file ->
                    file.getValue().purpose() == ResultFolder.Purpose.SOLVE
                        && !file.getKey().startsWith(owner + "-solved"))
        && ResultRecognizer.isResult(summary());
  }

  private Path summary() {
    return folder.resolve(owner + ".json");
  }

  private static boolean isSame(Path a, Path b) {
    try {
      return Files.isSameFile(a, b);
    } catch (IOException absent) {
      return false;
    }
  }
}
