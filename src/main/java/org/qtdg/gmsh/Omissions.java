package org.qtdg.gmsh;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a geometry asks for but its mesh lacks. Gmsh carries on past these. */
final class Omissions {
  private static final Pattern LOGGED =
      Pattern.compile("(?is)Warning: .*(no elements|unknown .* in physical).*");
  private static final List<String> ENTITIES = List.of("point", "curve", "surface", "volume");

  private Omissions() {}

  /** For the file that Gmsh has just meshed. */
  static Stream<String> of(Path input, GmshLibrary gmsh) {
    return Stream.concat(
            Mesher.isScript(input) ? unlogged(new GeoScript(input), gmsh) : Stream.empty(),
            logged(gmsh.log()))
        .distinct();
  }

  /** From Gmsh's log. */
  private static Stream<String> logged(List<String> log) {
    return log.stream()
        .filter(LOGGED.asMatchPredicate())
        .map(line -> line.substring("Warning: ".length()).strip());
  }

  /** From the script itself, since Gmsh 4.8 drops an absent member of a group without a word. */
  private static Stream<String> unlogged(GeoScript script, GmshLibrary gmsh) {
    return IntStream.range(1, ENTITIES.size())
        .boxed()
        .flatMap(
            dimension -> {
              Set<Integer> present = gmsh.entities(dimension);
              return script.groupMembers(dimension).stream()
                  .filter(tag -> !present.contains(tag))
                  .map(
                      tag ->
                          "a physical group lists "
                              + ENTITIES.get(dimension)
                              + " "
                              + tag
                              + ", which the finished geometry does not have");
            });
  }
}
