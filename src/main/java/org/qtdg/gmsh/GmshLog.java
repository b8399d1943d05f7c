package org.qtdg.gmsh;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Classifies Gmsh's messages, alike for all its versions.
 *
 * @param lines each starting with its level, as in {@code Error: }
 * @param onlySet whether the script sets an option but never reads it, which would give zero
 */
record GmshLog(List<String> lines, Predicate<String> onlySet) {
  static final List<String> ENTITIES = List.of("point", "curve", "surface", "volume");

  /** From Gmsh 4.14 an empty volume is only a warning. */
  private static final Pattern ERROR = Pattern.compile("Error: |Warning: No elements in volume");

  /** Gmsh 4.15 reports this of prisms above order 2, though their mesh does not need it. */
  private static final String NO_CLOSURE = "FaceClosureFull not implemented for prisms";

  private static final Pattern UNKNOWN_OPTION =
      Pattern.compile("Unknown (?:number|string|color) option '\\w+(?:\\[\\d+])?\\.(\\w+)'");
  private static final Pattern NO_OPTIMISER = Pattern.compile("Netgen optimizer is not compiled");
  private static final Pattern OMITTED =
      Pattern.compile("(?is)Warning: .*(no elements|unknown .* in physical).*");
  private static final Pattern SKIPPED =
      Pattern.compile("Skipping unknown (point|curve|surface|volume) -?(\\d+) in physical");
  private static final Pattern UNKNOWN_ENTITY =
      Pattern.compile("Unknown entity of dimension ([0-3]) and tag -?(\\d+) in physical");

  /** The errors that may have affected the mesh. */
  List<String> errors() {
    return allErrors().filter(error -> !isHarmless(error)).toList();
  }

  /** Errors on an option that is obsolete, or that this build lacks. */
  List<String> ignoredOptions() {
    return allErrors().filter(this::isHarmless).toList();
  }

  /** What Gmsh says that it left out. */
  Stream<String> omissions() {
    return lines.stream()
        .filter(OMITTED.asMatchPredicate())
        .map(line -> absentMember(line).orElse(message(line)));
  }

  static String absent(String entity, String tag) {
    return "a physical group lists "
        + entity
        + " "
        + tag
        + ", which the finished geometry does not have";
  }

  private static Optional<String> absentMember(String line) {
    Matcher skipped = SKIPPED.matcher(line);
    if (skipped.find()) {
      return Optional.of(absent(skipped.group(1), skipped.group(2)));
    }
    return UNKNOWN_ENTITY
        .matcher(line)
        .results()
        .findFirst()
        .map(match -> absent(ENTITIES.get(Integer.parseInt(match.group(1))), match.group(2)));
  }

  private Stream<String> allErrors() {
    return lines.stream()
        .filter(line -> ERROR.matcher(line).lookingAt() && !line.contains(NO_CLOSURE))
        .map(GmshLog::message)
        .distinct();
  }

  private boolean isHarmless(String error) {
    Matcher option = UNKNOWN_OPTION.matcher(error);
    return option.matches()
        ? onlySet.test(option.group(1))
        : NO_OPTIMISER.matcher(error).lookingAt();
  }

  private static String message(String line) {
    return line.substring(line.indexOf(':') + 1).strip();
  }
}
