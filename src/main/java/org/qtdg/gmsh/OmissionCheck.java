package org.qtdg.gmsh;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the parts and groups of a geometry that Gmsh has left out of the mesh. */
final class OmissionCheck {
  private static final int MAX_NAMED = 3;

  private OmissionCheck() {}

  /** A message for each kind of omission from the model that Gmsh has just meshed. */
  static List<String> of(Optional<GeoScript> script, GmshLibrary gmsh, GmshLog log) {
    List<String> messages = new ArrayList<>();
    String absent =
        Stream.concat(script.stream().flatMap(text -> missingMembers(text, gmsh)), log.omissions())
            .distinct()
            .limit(MAX_NAMED)
            .collect(Collectors.joining("; "));
    if (!absent.isEmpty()) {
      messages.add(
          absent
              + ". A boundary or a part may be missing. Boolean operations renumber entities: look at the groups in Gmsh.");
    }
    ungrouped(gmsh).forEach(messages::add);
    for (Path file : script.map(GeoScript::truncatedFiles).orElse(List.of())) {
      messages.add(
          "the last line of "
              + file.getFileName()
              + " has no line end, so Gmsh runs only its first statement. Add one.");
    }
    return messages;
  }

  /** Reads the groups from the script, since Gmsh 4.8 drops an absent member silently. */
  private static Stream<String> missingMembers(GeoScript script, GmshLibrary gmsh) {
    return IntStream.range(1, GmshLog.ENTITIES.size())
        .boxed()
        .flatMap(
            dimension -> {
              Set<Integer> present = gmsh.entities(dimension);
              return script.groupMembers(dimension).stream()
                  .filter(tag -> !present.contains(tag))
                  .map(tag -> GmshLog.absent(GmshLog.ENTITIES.get(dimension), tag.toString()));
            });
  }

  /** Finds entities in no group, which Gmsh does not save once any cells have a group. */
  private static Stream<String> ungrouped(GmshLibrary gmsh) {
    int dimension = gmsh.dimension();
    if (dimension < 1 || !gmsh.hasGroups(dimension)) {
      return Stream.empty();
    }
    String advice = "If that is not meant, add a physical group there.";
    Stream<String> cells = leftOut(gmsh, dimension, gmsh.entities(dimension), advice);
    if (dimension < 3) {
      return cells;
    }
    Set<Integer> sheets = gmsh.entities(2);
    gmsh.entities(3).forEach(volume -> sheets.removeAll(gmsh.surfacesOf(volume)));
    advice = "Only volumes are solved on: delete what belongs to none, or give it a thickness.";
    return Stream.concat(cells, leftOut(gmsh, 2, sheets, advice));
  }

  private static Stream<String> leftOut(
      GmshLibrary gmsh, int dimension, Set<Integer> among, String advice) {
    List<String> tags =
        among.stream()
            .filter(tag -> !gmsh.isInAGroup(dimension, tag) && gmsh.hasElements(dimension, tag))
            .filter(tag -> !gmsh.type(dimension, tag).matches("(Partition|Ghost).*"))
            .map(String::valueOf)
            .toList();
    if (tags.isEmpty()) {
      return Stream.empty();
    }
    return Stream.of(
        GmshLog.ENTITIES.get(dimension)
            + (tags.size() == 1 ? " " : "s ")
            + tags.stream().limit(MAX_NAMED).collect(Collectors.joining(", "))
            + (tags.size() > MAX_NAMED ? " and " + (tags.size() - MAX_NAMED) + " more" : "")
            + (tags.size() == 1 ? " is" : " are")
            + " in no physical group, and so left out of the mesh. "
            + advice);
  }
}
