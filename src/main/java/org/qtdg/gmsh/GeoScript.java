package org.qtdg.gmsh;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.qtdg.base.Text;

/** A .geo with the files that it includes, read as text but not run. */
final class GeoScript {
  private static final Pattern COMMENT =
      Pattern.compile("(\"[^\"\\n]*+\")|//[^\\n]*+|/\\*.*?\\*/", Pattern.DOTALL);
  private static final Pattern REFERENCE =
      Pattern.compile("(\\b(?:Include|Merge|ShapeFromFile)\\s*+\\(?\\s*+)\"([^\"\\n]++)\"");
  private static final Pattern COMPUTED_INCLUDE =
      Pattern.compile("\\b(?:Include|Merge)\\s++[A-Za-z]");
  private static final Pattern GROUP =
      Pattern.compile(
          "\\bPhysical\\s++(Line|Curve|Surface|Volume)\\s*+\\([^;=]*+=\\s*+\\{([-\\d\\s,]*+)}\\s*+;");
  private static final Map<String, Integer> DIMENSIONS =
      Map.of("Line", 1, "Curve", 1, "Surface", 2, "Volume", 3);
  private static final Pattern WRITING = Pattern.compile("\\b(?:Save|Print|Printf)\\b");

  private static final Pattern VERBOSITY =
      Pattern.compile("\\bGeneral\\s*+\\.\\s*+Verbosity\\s*+=(?!=)[^;\\n]*+;");

  /** Statements that find a file relative to the script, and so would fail in a copy. */
  private static final Pattern PATH_DEPENDENT =
      Pattern.compile(
          "\\b(?:Include|Merge|MergeWithBoundingBox)\\s++[A-Za-z]|\\bShapeFromFile\\s*+\\(\\s*+[A-Za-z]"
              + "|\\b(?:CurrentDir|CurrentFileName|FixRelativePath|FileExists|ListFromFile|MergeWithBoundingBox|FileName)");

  /** Where one statement ends and another begins. */
  private static final Pattern SECOND_STATEMENT =
      Pattern.compile(
          ";\\s*+\\S|}\\s*+(?!In\\b|Using\\b|Right\\b|Left\\b|Alternate|Translate\\b|Rotate\\b)[A-Za-z]"
              + "|\\b(?:Else|EndIf|EndFor|Return)\\s++\\S|\\b(?:If|ElseIf|For|Call)\\b");

  private final Path root;
  private final Map<Path, String> texts = new LinkedHashMap<>();
  private boolean plain = true;

  GeoScript(Path file) {
    root = file.toAbsolutePath().normalize();
    load(file);
  }

  private void load(Path file) {
    String text = Text.read(file).replace('\u00A0', ' ');
    texts.put(file.toAbsolutePath().normalize(), text);
    byte[] bytes = Text.bytes(file);
    plain &=
        Text.wideCharset(bytes).isEmpty()
            && new String(bytes, UTF_8).replace("\r\n", "\n").equals(text);
    for (Matcher reference = REFERENCE.matcher(withoutComments(text)); reference.find(); ) {
      Path other = resolve(file, reference.group(2));
      plain &= !reference.group(2).contains("\\");
      boolean script =
          reference.group(1).startsWith("Include") || Text.extension(other).equals("geo");
      if (script && Files.isRegularFile(other) && !texts.containsKey(other)) {
        load(other);
      }
    }
  }

  private static Path resolve(Path file, String name) {
    return file.toAbsolutePath()
        .resolveSibling(name.replace('\\', '/').replace('\0', ' '))
        .normalize();
  }

  private String code() {
    return withoutComments(String.join("\n", texts.values()));
  }

  /** The first group of each match. */
  private static Stream<String> captures(String regex, String text) {
    return Pattern.compile(regex).matcher(text).results().map(match -> match.group(1));
  }

  private boolean contains(String regex) {
    return Pattern.compile(regex).matcher(code()).find();
  }

  private static String withoutComments(String text) {
    return COMMENT.matcher(text).replaceAll("$1 ");
  }

  /**
   * The names that occur in it; empty if it includes files that cannot be known without running it.
   */
  Optional<Set<String>> words() {
    String code = code();
    return COMPUTED_INCLUDE.matcher(code).find()
        ? Optional.empty()
        : Optional.of(
            captures("([A-Za-z_]\\w*+)", code.replaceAll("\"[^\"\\n]*+\"", ""))
                .collect(Collectors.toSet()));
  }

  /**
   * The scripts and the files that they may read. If a script computes a file's name, each string
   * counts as a name, and so does the concatenation of the strings in a statement.
   */
  List<Path> inputs() {
    boolean computed = PATH_DEPENDENT.matcher(code()).find();
    List<Path> inputs = new ArrayList<>(texts.keySet());
    for (Path script : texts.keySet()) {
      String code = withoutComments(requireNonNull(texts.get(script)));
      List<String> names = new ArrayList<>();
      REFERENCE.matcher(code).results().forEach(reference -> names.add(reference.group(2)));
      for (String statement : computed ? code.split(";", -1) : new String[0]) {
        if (statement.contains("\"") && !WRITING.matcher(statement).find()) {
          List<String> strings = captures("\"([^\"\\n]*+)\"", statement).toList();
          Stream.concat(strings.stream(), Stream.of(String.join("", strings)))
              .forEach(name -> names.addAll(List.of(name, "./" + name)));
        }
      }
      for (String name : names) {
        try {
          inputs.add(resolve(script, name));
        } catch (InvalidPathException notAName) {
          // No file can be called so.
        }
      }
    }
    return inputs.stream().distinct().filter(Files::isRegularFile).toList();
  }

  boolean cracks() {
    return contains("\\bPlugin\\s*+\\(\\s*+Crack\\s*+\\)\\s*+\\.\\s*+Run\\b");
  }

  /** Whether an option, named without its category, is set but never read. */
  boolean onlySets(String option) {
    return !contains("\\.\\s*+" + Pattern.quote(option) + "\\b(?!\\s*+=(?!=))");
  }

  /** The files whose last line has several statements but no line end. Gmsh runs only one. */
  List<Path> truncatedFiles() {
    return texts.entrySet().stream()
        .filter(script -> SECOND_STATEMENT.matcher(lastLine(script.getValue())).find())
        .map(Map.Entry::getKey)
        .toList();
  }

  private static String lastLine(String text) {
    String code = withoutComments(text).replaceAll("\"[^\"\\n]*+\"", "\"\"");
    return code.substring(code.lastIndexOf('\n') + 1);
  }

  /** Whether it says what order its cells have, even if that is 1. */
  boolean choosesOrder() {
    return contains("\\bMesh\\s*+\\.\\s*+ElementOrder\\s*+=(?!=)|\\bSetOrder\\b");
  }

  /**
   * The entities that its physical groups list by number; none if it may skip or undo a statement.
   */
  List<Integer> groupMembers(int dimension) {
    if (contains("\\b(If|Macro|Function|Abort|Physicals|Coherence)\\b|-=")) {
      return List.of();
    }
    return GROUP
        .matcher(code())
        .results()
        .filter(group -> requireNonNull(DIMENSIONS.get(group.group(1))) == dimension)
        .flatMap(group -> captures("\\b(\\d{1,9})\\b", group.group(2)))
        .map(Integer::valueOf)
        .distinct()
        .toList();
  }

  /** The names that its {@code DefineConstant} statements seem to give, for advice. */
  List<String> constants() {
    return captures("(?s)DefineConstant\\s*+\\[(.*?)]\\s*+;", code())
        .flatMap(statement -> captures("(\\w++)\\s*+=", statement))
        .distinct()
        .toList();
  }

  /**
   * Returns a script that Gmsh can run. One that is not plain UTF-8, or has Windows paths, is
   * copied to the folder line for line. So is one that Gmsh would truncate or that hides its
   * errors, unless it depends on its path. {@code originals} gets each copy with its source.
   */
  Path runnable(Path folder, Map<Path, Path> originals) throws IOException {
    boolean needsRepair = !truncatedFiles().isEmpty() || VERBOSITY.matcher(code()).find();
    if (plain && (!needsRepair || PATH_DEPENDENT.matcher(code()).find())) {
      return root;
    }
    Map<Path, Path> copies = new HashMap<>();
    texts
        .keySet()
        .forEach(file -> copies.put(file, folder.resolve("script" + copies.size() + ".geo")));
    for (Map.Entry<Path, String> script : texts.entrySet()) {
      String moved =
          REFERENCE
              .matcher(VERBOSITY.matcher(script.getValue()).replaceAll(""))
              .replaceAll(
                  reference -> {
                    Path other = resolve(script.getKey(), reference.group(2));
                    return Matcher.quoteReplacement(
                        reference.group(1) + '"' + copies.getOrDefault(other, other) + '"');
                  });
      originals.put(
          Files.writeString(requireNonNull(copies.get(script.getKey())), moved + "\n"),
          script.getKey());
    }
    return requireNonNull(copies.get(root));
  }
}
