package org.qtdg.gmsh;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qtdg.base.Text;
import org.qtdg.mesh.Group;
import org.qtdg.reader.MshReader;

/**
 * The parts of an open CAD file, and the colours of their faces.
 *
 * @param colours by the number of a face, as in {@code #ff8000}
 * @param overlaps a phrase for each pair of parts that overlap
 */
record Assembly(
    int dimension, List<Part> parts, Map<Integer, String> colours, List<String> overlaps) {
  private static final int MAX_NAMED = 5;

  /** Reads the model that Gmsh has just opened. */
  static Assembly of(GmshLibrary gmsh, Path file) throws IOException {
    int dimension = gmsh.dimension();
    Map<Integer, String> colours = FaceColours.of(gmsh, file);
    return new Assembly(
        dimension,
        gmsh.entities(dimension).stream().map(tag -> Part.of(gmsh, dimension, tag)).toList(),
        colours,
        List.of());
  }

  /**
   * Makes the parts share the faces at which they touch. Of two that overlap, the smaller keeps its
   * shape.
   */
  Assembly joined(GmshLibrary gmsh, double scale) {
    // The faces take part so that Gmsh tells what becomes of them.
    List<Integer> faces =
        parts.stream()
            .flatMap(part -> gmsh.boundary(dimension, part.number()).stream())
            .distinct()
            .toList();
    List<Set<Integer>> all =
        gmsh.fragment(
            IntStream.concat(
                    faces.stream().flatMapToInt(face -> IntStream.of(dimension - 1, face)),
                    parts.stream().flatMapToInt(part -> IntStream.of(dimension, part.number())))
                .toArray());
    List<Set<Integer>> pieces = all.stream().skip(faces.size()).toList();
    if (pieces.size() != parts.size() || pieces.contains(Set.<Integer>of())) {
      throw new GmshLibrary.Failure("a part was lost");
    }
    Map<Integer, String> kept = new TreeMap<>();
    for (int i = 0; i < faces.size(); i++) {
      String colour = colours.get(faces.get(i));
      if (colour != null) {
        all.get(i).forEach(piece -> kept.putIfAbsent(piece, colour));
      }
    }
    // Volumes that differ only by rounding keep the order of their numbers.
    List<Part> cut =
        IntStream.range(0, parts.size())
            .mapToObj(i -> parts.get(i).madeOf(pieces.get(i)))
            .sorted(Comparator.comparingDouble(part -> (float) part.volume()))
            .toList();
    List<Part> apart = new ArrayList<>();
    List<String> found = new ArrayList<>();
    for (Part part : cut) {
      Set<Integer> own = new TreeSet<>(part.pieces());
      for (Part smaller : apart) {
        double shared =
            smaller.pieces().stream()
                .filter(own::contains)
                .mapToDouble(piece -> gmsh.mass(dimension, piece))
                .sum();
        if (own.removeAll(smaller.pieces())) {
          found.add(
              smaller.describe()
                  + " overlaps "
                  + part.describe()
                  + " by "
                  + (dimension == 3 ? "a volume" : "an area")
                  + " of "
                  + Text.number(shared * Math.pow(scale, dimension), 3));
        }
      }
      apart.add(part.madeOf(own));
    }
    apart.sort(Comparator.comparingInt(Part::number));
    return new Assembly(dimension, List.copyOf(apart), kept, List.copyOf(found));
  }

  /** The warning on the parts that overlap, if any do. */
  Optional<String> overlapWarning() {
    return firstFew(overlaps)
        .map(
            pairs ->
                pairs
                    + ". What two parts share is given to the one that is named first, which is the smaller. If that is not meant, cut one from the other in the CAD program.");
  }

  /** A list of the first phrases on pairs of parts. */
  static Optional<String> firstFew(List<String> pairs) {
    return pairs.isEmpty()
        ? Optional.empty()
        : Optional.of(
            pairs.stream().limit(MAX_NAMED).collect(Collectors.joining("; "))
                + (pairs.size() > MAX_NAMED
                    ? "; and " + (pairs.size() - MAX_NAMED) + " more"
                    : ""));
  }

  /** A script that gives each part a physical group. The call for that differs between versions. */
  String groups() {
    return meshed()
        .map(
            part ->
                Group.keyword(dimension)
                    + "("
                    + part.number()
                    + ") = {"
                    + part.pieces().stream().map(String::valueOf).collect(Collectors.joining(", "))
                    + "};\n")
        .collect(Collectors.joining());
  }

  /** The MSH sections that Gmsh cannot write: the colours, and names that several groups share. */
  String sections() {
    return section(
            "PhysicalNames",
            meshed()
                .map(part -> dimension + " " + part.number() + " \"" + part.name() + "\"")
                .toList())
        + section(
            MshReader.COLOURS,
            colours.entrySet().stream()
                .map(face -> face.getKey() + " " + face.getValue())
                .toList());
  }

  private Stream<Part> meshed() {
    return parts.stream().filter(part -> !part.pieces().isEmpty());
  }

  private static String section(String name, List<String> lines) {
    return lines.isEmpty()
        ? ""
        : "$"
            + name
            + "\n"
            + lines.size()
            + "\n"
            + String.join("\n", lines)
            + "\n$End"
            + name
            + "\n";
  }
}
