package org.qtdg.workflow;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.qtdg.base.Text;
import org.qtdg.casefile.Keys;
import org.qtdg.mesh.Group;
import org.qtdg.mesh.Mesh;

/**
 * The comments of a first case file that list the faces of a CAD file, and show how to pick them.
 */
final class CadListing {
  /** An outer face of the geometry. Its colour is empty if it has none. */
  private record Outer(int number, String part, double area, String colour) {}

  private CadListing() {}

  /** An example of a region that is made of parts, if there are several. */
  static String partsExample(Mesh mesh) {
    List<String> parts = Group.names(mesh.regions().stream().flatMap(List::stream).toList());
    return parts.size() < 2
        ? ""
        : "\n# A region can take several parts, by name or by a pattern with *. Remove their own tables then.\n# [region.metal]\n# parts = "
            + parts.stream().sorted().limit(2).map(Keys::string).toList()
            + "\n# diffusion = 1\n";
  }

  /** A line for each set of faces that are alike in part, colour and area, and then an example. */
  static String faces(Mesh mesh) {
    List<Outer> faces = outer(mesh);
    Map<List<String>, List<Integer>> alike = new LinkedHashMap<>();
    for (Outer face : faces) {
      alike
          .computeIfAbsent(
              List.of(face.part, Text.number(face.area, 3), face.colour), key -> new ArrayList<>())
          .add(face.number);
    }
    int width =
        faces.stream().mapToInt(face -> face.part.length()).reduce("part".length(), Math::max);
    String row = "#   %-" + width + "s  %-9s  %-7s  %s\n";
    StringBuilder text =
        new StringBuilder(
            "\n# The outer faces. 'qtdg render --faces' draws them with their numbers.\n");
    text.append(
        String.format(
            Locale.ROOT,
            row,
            "part",
            mesh.dimension() == 3 ? "area" : "length",
            "colour",
            "faces"));
    alike.forEach(
        (key, numbers) ->
            text.append(
                String.format(Locale.ROOT, row, key.get(0), key.get(1), key.get(2), numbers)));
    Outer example =
        Collections.max(
            faces,
            Comparator.comparing((Outer face) -> !face.colour.isEmpty())
                .thenComparingDouble(Outer::area));
    return text
        + "\n# These keys pick whole faces. Given together, all must hold.\n# [boundary.cooled]\n# of = "
        + Keys.string(example.part)
        + "\n# faces = ["
        + example.number
        + "]  # or a condition on the whole face, as in \"z > 0.004\"\n# color = "
        + (example.colour.isEmpty()
            ? "\"#ff0000\"  # if the file had colours"
            : Keys.string(example.colour))
        + "\n# robin = { coefficient = 10, ambient = 20 }\n";
  }

  /** In the order of their parts' names, and then of their numbers. */
  private static List<Outer> outer(Mesh mesh) {
    return mesh.boundaryFaces().stream()
        .collect(Collectors.groupingBy(face -> face.label().entity()))
        .entrySet()
        .stream()
        .map(
            entity ->
                new Outer(
                    entity.getKey(),
                    String.join(", ", Group.names(mesh.groups(entity.getValue().get(0).cell()))),
                    entity.getValue().stream()
                        .mapToDouble(face -> mesh.quadrature(face, 2).measure())
                        .sum(),
                    mesh.colours().getOrDefault(entity.getKey(), "")))
        .sorted(Comparator.comparing(Outer::part).thenComparingInt(Outer::number))
        .toList();
  }
}
