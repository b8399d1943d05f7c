package org.qtdg.problem;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.qtdg.base.Place;
import org.qtdg.base.Spelling;
import org.qtdg.base.Text;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Mesh;
import org.qtdg.model.Selection;
import org.qtdg.model.Value;

/** Finds the faces of the outline that {@code of}, {@code faces} and {@code color} pick. */
final class FacePicker {
  private static final String LOOK =
      "'qtdg render CASE.toml --faces' draws the faces with their numbers.";

  private final Mesh mesh;

  /** The faces of cells that have met all conditions so far. */
  private List<Face> left;

  /** Those conditions, as the user wrote their keys. */
  private final List<String> met = new ArrayList<>();

  private FacePicker(Mesh mesh) {
    this.mesh = mesh;
    left = mesh.outlineFaces();
  }

  /** The faces of cells that are picked, of which there is at least one. */
  static List<Face> pick(Mesh mesh, Selection selection) {
    FacePicker picker = new FacePicker(mesh);
    Optional.ofNullable(selection.regions()).ifPresent(picker::byRegion);
    Optional.ofNullable(selection.numbers()).ifPresent(picker::byNumber);
    Optional.ofNullable(selection.colour()).ifPresent(picker::byColour);
    Optional.ofNullable(selection.throughout()).ifPresent(picker::byComparison);
    return picker.left;
  }

  private void byRegion(Selection.Given<List<String>> regions) {
    Set<String> names = new HashSet<>();
    for (String given : regions.value()) {
      names.add(GroupNames.find(mesh, mesh.dimension(), given, regions.place()));
    }
    keep(
        "of",
        face -> mesh.groups(face.cell()).stream().anyMatch(group -> names.contains(group.name())),
        regions.place(),
        () ->
            "other parts cover all of that. For a face between two parts, write an [interface] table with 'between'.");
  }

  private void byNumber(Selection.Given<List<Integer>> numbers) {
    requireEntities(numbers.place());
    SortedSet<Integer> outer = numbersOf(mesh.outlineFaces());
    for (int number : numbers.value()) {
      if (!outer.contains(number)) {
        throw numbers
            .place()
            .mistake(whyNotOuter(number) + " The outer faces are " + inRuns(outer) + ". " + LOOK);
      }
    }
    Set<Integer> wanted = Set.copyOf(numbers.value());
    String offered = inRuns(numbersOf(left));
    keep(
        "faces",
        face -> wanted.contains(face.label().entity()),
        numbers.place(),
        () -> "their numbers are " + offered + ". " + LOOK);
  }

  private String whyNotOuter(int number) {
    if (!mesh.faces(face -> face.label().entity() == number).isEmpty()) {
      return "face "
          + number
          + " lies inside, with cells on both sides. Conditions hold on the boundary only: for one there, write an [interface] table with 'between'.";
    }
    return mesh.name()
        + " has no outer face "
        + number
        + "."
        + (mesh.outlineSamples().stream().anyMatch(FacePicker::isUnnumbered)
            ? " It leaves some faces unnumbered, as Gmsh does those in no physical group without Mesh.SaveAll = 1."
            : "");
  }

  private void byColour(Selection.Given<String> colour) {
    Set<String> known = coloursOf(mesh.outlineFaces());
    String wanted = colour.value();
    if (!known.contains(wanted)) {
      throw colour
          .place()
          .mistake(
              known.isEmpty()
                  ? mesh.name()
                      + " gives its outer faces no colours. Export a STEP file with them, or pick the faces with 'of' or 'faces'."
                  : "no outer face has the colour "
                      + wanted
                      + ". The colours are: "
                      + listed(known)
                      + ".");
    }
    Set<String> offered = coloursOf(left);
    keep(
        "color",
        face -> colourOf(face).filter(wanted::equals).isPresent(),
        colour.place(),
        () ->
            offered.isEmpty()
                ? "they have no colour. Remove a key."
                : "their colours are " + listed(offered) + ". Give one of those, or remove a key.");
  }

  private void byComparison(Value comparison) {
    requireEntities(comparison.place());
    WholeFaceTest test = new WholeFaceTest(mesh, comparison);
    Set<Integer> passing = new HashSet<>();
    Map<Integer, List<Face>> whole =
        left.stream()
            .collect(
                Collectors.groupingBy(
                    face -> face.label().entity(), TreeMap::new, Collectors.toList()));
    // Without its number, nothing tells whether a facet that passes is part of a face that does.
    for (Face facet : whole.getOrDefault(0, List.of())) {
      if (test.holds(List.of(facet))) {
        throw comparison
            .place()
            .mistake(
                mesh.name()
                    + " does not say which face of the geometry lies at "
                    + mesh.embedding().describe(facet.centre())
                    + ". Give the geometry, save the mesh with Mesh.SaveAll = 1, or use 'where'.");
      }
    }
    whole.forEach(
        (number, facets) -> {
          if (number != 0 && test.holds(facets)) {
            passing.add(number);
          }
        });
    keep(
        "faces",
        face -> passing.contains(face.label().entity()),
        comparison.place(),
        () ->
            "it must hold on all of a face, in scaled coordinates. The mesh reaches from "
                + Text.point(mesh.bounds()[0])
                + " to "
                + Text.point(mesh.bounds()[1])
                + ". Allow for rounding, or give numbers: "
                + LOOK);
  }

  private void keep(String key, Predicate<Face> test, Place place, Supplier<String> advice) {
    left = left.stream().filter(test).toList();
    if (left.isEmpty()) {
      throw place.mistake(
          (met.isEmpty()
                  ? "picks no outer face: "
                  : "picks none of the faces that are picked by "
                      + String.join(" and ", met)
                      + ": ")
              + advice.get());
    }
    met.add("'" + key + "'");
  }

  private void requireEntities(Place place) {
    if (mesh.outlineSamples().stream().allMatch(FacePicker::isUnnumbered)) {
      throw place.mistake(
          mesh.name()
              + " does not say which faces of a geometry its cells lie on. Use 'where', or give the geometry, or a .msh that Gmsh saved with Mesh.SaveAll = 1.");
    }
  }

  private static boolean isUnnumbered(Face face) {
    return face.label().entity() == 0;
  }

  private static SortedSet<Integer> numbersOf(List<Face> faces) {
    return faces.stream()
        .map(face -> face.label().entity())
        .filter(number -> number != 0)
        .collect(Collectors.toCollection(TreeSet::new));
  }

  private Optional<String> colourOf(Face face) {
    return Optional.ofNullable(mesh.colours().get(face.label().entity()));
  }

  private Set<String> coloursOf(List<Face> faces) {
    return faces.stream()
        .flatMap(face -> colourOf(face).stream())
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** Such as {@code 1 to 5, 7, 8}. */
  private static String inRuns(SortedSet<Integer> numbers) {
    List<String> runs = new ArrayList<>();
    for (int first : numbers) {
      if (!numbers.contains(first - 1)) {
        int last = first;
        while (numbers.contains(last + 1)) {
          last++;
        }
        runs.add(first + (last == first ? "" : (last == first + 1 ? ", " : " to ") + last));
      }
    }
    return runs.isEmpty() ? "unknown" : listed(runs);
  }

  private static String listed(Collection<String> items) {
    return items.stream().limit(Spelling.MAX_LISTED).collect(Collectors.joining(", "))
        + (items.size() > Spelling.MAX_LISTED ? ", and more" : "");
  }
}
