package org.qtdg.problem;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.qtdg.base.InputErrors;
import org.qtdg.base.Place;
import org.qtdg.base.Spelling;
import org.qtdg.base.Text;
import org.qtdg.mesh.Group;
import org.qtdg.mesh.Label;
import org.qtdg.mesh.MeshFile;

/**
 * Makes regions of parts. A part is a solid of a CAD file, whose group has the solid's number as
 * its tag, or else a physical group of cells.
 */
public final class PartRegions {
  /**
   * A region's table.
   *
   * @param parts names, numbers, or patterns with * and ?; empty if it has no such key
   */
  public record Claim(String region, List<String> parts, Place place) {}

  private final MeshFile file;
  private final boolean solids;
  private final List<Group> parts;
  private final Map<Group, Claim> owners = new HashMap<>();

  private PartRegions(MeshFile file, boolean solids) {
    this.file = file;
    this.solids = solids;
    int dimension =
        file.entries().stream().mapToInt(entry -> entry.shape().dimension()).max().orElse(0);
    parts = file.groups().stream().filter(group -> group.dimension() == dimension).toList();
  }

  /**
   * The file with each claimed part moved to its region.
   *
   * @param solids whether it was meshed from a CAD file
   */
  public static MeshFile of(MeshFile file, List<Claim> claims, boolean solids) {
    if (!solids && claims.stream().allMatch(claim -> claim.parts.isEmpty())) {
      return file;
    }
    PartRegions regions = new PartRegions(file, solids);
    InputErrors mistakes = new InputErrors();
    claims.forEach(claim -> regions.take(claim, mistakes));
    claims.forEach(claim -> regions.requireOwnPart(claim, mistakes));
    mistakes.throwIfAny();
    return regions.regrouped();
  }

  /** Equal for lists of claims that make the same regions. */
  public static String key(List<Claim> claims, boolean solids) {
    return claims.stream()
        .filter(claim -> !claim.parts.isEmpty() || (solids && claim.region.matches("\\d+")))
        .map(claim -> claim.region + "=" + String.join("\n", claim.parts))
        .collect(Collectors.joining("\n\n"));
  }

  private void take(Claim claim, InputErrors mistakes) {
    // A table with a solid's number is for that solid alone, even if others share its name.
    List<Group> taken = new ArrayList<>();
    if (solids && claim.parts.isEmpty() && named(claim.region).isEmpty()) {
      taken.addAll(numbered(claim.region));
    }
    for (String pattern : claim.parts) {
      List<Group> found = matching(pattern);
      if (found.isEmpty()) {
        mistakes.add(claim.place, noSuchPart(pattern));
      }
      taken.addAll(found);
    }
    for (Group part : taken) {
      Claim rival = owners.putIfAbsent(part, claim);
      if (rival != null && !rival.equals(claim)) {
        mistakes.add(
            claim.place,
            "the part "
                + Text.excerpt(part.name())
                + " is claimed by both "
                + Text.excerpt(rival.region)
                + " and "
                + Text.excerpt(claim.region)
                + ". A part is in one region: narrow one of the two.");
        return;
      }
    }
  }

  /** A table without parts must not be for a part that another region has taken. */
  private void requireOwnPart(Claim claim, InputErrors mistakes) {
    List<Group> own = named(claim.region);
    if (claim.parts.isEmpty()
        && !own.isEmpty()
        && owners.keySet().containsAll(own)
        && owners.values().stream().noneMatch(owner -> owner.region.equals(claim.region))) {
      mistakes.add(
          requireNonNull(owners.get(own.get(0))).place,
          "takes the part "
              + Text.excerpt(claim.region)
              + ", which has a table of its own. A part is in one region: remove that table, or leave the part out here.");
    }
  }

  private String noSuchPart(String pattern) {
    return (pattern.contains("*") || pattern.contains("?")
            ? "no part of " + file.name() + " matches "
            : file.name() + " has no part ")
        + Text.excerpt(pattern)
        + ". "
        + Spelling.advice(pattern, Group.names(parts), "parts");
  }

  /** A name counts before a number, and that before a pattern. Letter case is forgiven last. */
  private List<Group> matching(String pattern) {
    return Stream.of(
            named(pattern),
            numbered(pattern),
            select(part -> fits(pattern, part.name())),
            select(part -> fits(Text.fold(pattern), Text.fold(part.name()))))
        .filter(found -> !found.isEmpty())
        .findFirst()
        .orElse(List.of());
  }

  private List<Group> named(String name) {
    return select(part -> part.name().equals(name));
  }

  private List<Group> numbered(String number) {
    return select(part -> Integer.toString(part.tag()).equals(number));
  }

  private List<Group> select(Predicate<Group> test) {
    return parts.stream().filter(test).toList();
  }

  private static boolean fits(String pattern, String name) {
    String regex =
        pattern
            .codePoints()
            .mapToObj(c -> c == '*' ? ".*" : c == '?' ? "." : Pattern.quote(Character.toString(c)))
            .collect(Collectors.joining());
    return name.matches(regex);
  }

  private MeshFile regrouped() {
    Map<String, List<Group>> members = new LinkedHashMap<>();
    for (Group part : parts) {
      Claim owner = owners.get(part);
      members
          .computeIfAbsent(owner == null ? part.name() : owner.region, name -> new ArrayList<>())
          .add(part);
    }
    Map<Group, Group> regions = new HashMap<>();
    members.forEach(
        (name, own) -> {
          for (Group part : own) {
            // A region of several parts has no number, so that one part's number never means them
            // all.
            boolean keepsNumber = own.size() == 1 || (!solids && !owners.containsKey(part));
            regions.put(part, new Group(part.dimension(), keepsNumber ? part.tag() : 0, name));
          }
        });
    UnaryOperator<List<Group>> moved =
        groups ->
            groups.stream().map(group -> regions.getOrDefault(group, group)).distinct().toList();
    IdentityHashMap<Label, Label> labels = new IdentityHashMap<>();
    return file.regrouped(
        file.entries().stream()
            .map(
                entry ->
                    entry.labelled(
                        labels.computeIfAbsent(
                            entry.label(),
                            label -> new Label(moved.apply(label.groups()), label.entity()))))
            .toList(),
        moved.apply(file.groups()));
  }
}
