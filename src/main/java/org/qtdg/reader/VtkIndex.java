package org.qtdg.reader;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.qtdg.base.InputException;
import org.qtdg.base.Text;
import org.qtdg.reader.VtkXml.Tag;

/**
 * Follows VTK's lists of other files. A .pvd lists the files of each time, and a .pvtu and its kin
 * list pieces.
 */
final class VtkIndex {
  /** The extensions of the lists. */
  static final List<String> EXTENSIONS = List.of("pvd", "pvtu", "pvtp", "pvti", "pvtr", "pvts");

  /** Times that differ by less than this share are the same: it is rounding in single precision. */
  private static final double ROUNDING = 1e-7;

  /** What a file may be. A list names only lower kinds, so none can lead back to itself. */
  private enum Level {
    GRID,
    PIECES,
    TIMES;

    static Level of(VtkXml xml) {
      String kind = xml.kind();
      return kind.equals("Collection")
          ? TIMES
          : kind.startsWith("P") && VtkXmlReader.reads(kind.substring(1)) ? PIECES : GRID;
    }
  }

  private final Optional<Double> time;
  private final Set<Path> seen = new HashSet<>();
  private final List<VtkPiece> pieces = new ArrayList<>();

  private VtkIndex(Optional<Double> time) {
    this.time = time;
  }

  /** The pieces in a file, or in those that it lists for a time, which by default is its last. */
  static List<VtkPiece> pieces(String name, byte[] bytes, Optional<Double> time) {
    VtkIndex index = new VtkIndex(time);
    index.add(name, bytes, Level.TIMES);
    return index.pieces;
  }

  private void add(String name, byte[] bytes, Level highest) {
    FileCursor in = new FileCursor(name, bytes);
    VtkXml xml = VtkXml.at(name, in).orElse(null);
    Level level = xml == null ? Level.GRID : Level.of(xml);
    if (highest == Level.TIMES && level != Level.TIMES && time.isPresent()) {
      throw new InputException(name + ": it is no list of times. Remove 'time' from the case.");
    }
    if (xml == null) {
      pieces.add(LegacyVtkReader.read(name, in));
    } else if (level == Level.GRID || level.compareTo(highest) > 0) {
      pieces.addAll(VtkXmlReader.read(xml));
    } else {
      List<Tag> entries = entries(xml);
      if (entries.isEmpty()) {
        throw xml.damaged(xml.body(), "it lists no files");
      }
      for (Tag entry : level == Level.TIMES ? atTime(xml, entries) : entries) {
        Path file =
            LinkedFile.find(source(entry), name)
                .orElseThrow(
                    () ->
                        new InputException(
                            xml.place(entry) + ": " + LinkedFile.missing(source(entry))));
        if (seen.add(LinkedFile.real(file))) {
          add(file.toString(), Text.bytes(file), level == Level.TIMES ? Level.PIECES : Level.GRID);
        }
      }
    }
  }

  /** The elements that name a file. VTK names none for an empty piece. */
  private static List<Tag> entries(VtkXml xml) {
    return xml.body().children().stream().filter(tag -> !source(tag).isEmpty()).toList();
  }

  private static String source(Tag entry) {
    return entry.get(entry.name().equals("DataSet") ? "file" : "Source");
  }

  private static double timeOf(VtkXml xml, Tag entry) {
    return xml.numbers(entry, "timestep", 0)[0];
  }

  private List<Tag> atTime(VtkXml xml, List<Tag> entries) {
    NavigableSet<Double> times = new TreeSet<>();
    entries.forEach(entry -> times.add(timeOf(xml, entry)));
    double wanted = time.orElse(times.last());
    List<Double> beside =
        Stream.of(times.floor(wanted), times.higher(wanted)).filter(Objects::nonNull).toList();
    double nearest = Collections.min(beside, Comparator.comparingDouble(t -> Math.abs(t - wanted)));
    if (Math.abs(nearest - wanted) > ROUNDING * Math.abs(wanted)) {
      throw new InputException(
          xml.name
              + ": it has no state at the time "
              + Text.number(wanted, 9)
              + ". Set 'time' to one that it lists, such as "
              + beside.stream().map(t -> Text.number(t, 9)).collect(Collectors.joining(" or "))
              + ".");
    }
    List<Tag> chosen = entries.stream().filter(entry -> timeOf(xml, entry) == nearest).toList();
    Map<List<String>, String> parts = new HashMap<>();
    for (Tag entry : chosen) {
      String other =
          parts.put(
              List.of(entry.get("part"), entry.get("group"), entry.get("name")), source(entry));
      if (other != null && !other.equals(source(entry)) && !entry.get("part").isEmpty()) {
        throw new InputException(
            xml.place(entry)
                + ": it lists both "
                + Text.printable(other)
                + " and "
                + Text.printable(source(entry))
                + " for one part at the time "
                + Text.number(nearest, 9)
                + ". Give the one that you mean as the file.");
      }
    }
    return chosen;
  }

  /** Adds the files that a list leads to, at any time. */
  static void addLinked(Path list, Set<Path> found) {
    addLinked(list, found, Level.TIMES);
  }

  private static void addLinked(Path list, Set<Path> found, Level highest) {
    if (highest == Level.GRID || !EXTENSIONS.contains(Text.extension(list))) {
      return;
    }
    String name = list.toString();
    List<Tag> entries;
    try {
      entries =
          VtkXml.at(name, new FileCursor(name, Text.bytes(list)))
              .map(VtkIndex::entries)
              .orElse(List.of());
    } catch (InputException toldIfItIsRead) {
      return;
    }
    for (Tag entry : entries) {
      LinkedFile.find(source(entry), name)
          .filter(found::add)
          .ifPresent(
              file -> addLinked(file, found, highest == Level.TIMES ? Level.PIECES : Level.GRID));
    }
  }
}
