package org.qtdg.output.picture;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.qtdg.geometry.Points;
import org.qtdg.mesh.Group;
import org.qtdg.mesh.reference.Shape;
import org.qtdg.post.SamplingPoints;

/** The data for viewer.js. Positions and values are scaled to [0, 1]. */
public final class ViewerData {
  private static final int STEPS = 65535;

  private ViewerData() {}

  /** For each piece its x, y, z and u at all points, as 16 bits with the low byte first. */
  public static byte[] samples(TessellatedSolution part, Ticks scale) {
    ByteBuffer bytes =
        ByteBuffer.allocate(
                8 * part.pieces.stream().mapToInt(piece -> piece.samples()[0].length).sum())
            .order(ByteOrder.LITTLE_ENDIAN);
    for (TessellatedSolution.Piece piece : part.pieces) {
      for (int k = 0; k < 4; k++) {
        for (double value : piece.samples()[k]) {
          double share = k == 3 ? scale.share(value) : share(part, k, value);
          bytes.putShort(level(share));
        }
      }
    }
    return bytes.array();
  }

  /** For each frame its u at the points of all pieces, in the same form. */
  static byte[] samples(List<Snapshot> frames, Ticks scale) {
    ByteBuffer bytes =
        ByteBuffer.allocate(2 * frames.stream().mapToInt(frame -> frame.levels().length).sum())
            .order(ByteOrder.LITTLE_ENDIAN);
    for (Snapshot frame : frames) {
      Arrays.stream(frame.values()).forEach(u -> bytes.putShort(level(scale.share(u))));
    }
    return bytes.array();
  }

  private static short level(double share) {
    return (short) Math.round(STEPS * Math.max(0, Math.min(1, share)));
  }

  private static double share(TessellatedSolution part, int axis, double own) {
    return (own - part.box[0][axis]) / (part.box[1][axis] - part.box[0][axis]);
  }

  /** Everything but the samples, as the nested maps and lists of a JSON object. */
  public static Map<String, Object> description(
      TessellatedSolution part,
      Ticks scale,
      String label,
      SamplingPoints.Readings readings,
      Optional<HotSpot> hotSpot) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("label", label);
    json.put("scale", describe(scale));
    json.put("levels", Arrays.stream(scale.levels()).mapToObj(scale::share).toList());
    double[] levels = scale.levels();
    // A bit for each level that gets no contour.
    json.put(
        "plateaus",
        IntStream.range(0, levels.length)
            .filter(k -> scale.plateaus().contains(levels[k]))
            .map(k -> 1 << k)
            .sum());
    json.put(
        "colours",
        IntStream.range(0, 256).map(k -> Colours.at(k / 255.0).getRGB() & 0xffffff).toArray());
    for (int k = 0; k < 3; k++) {
      double origin = part.mesh.embedding().origin()[k];
      double extent = part.box[1][k] - part.box[0][k];
      double steps = Math.max(1, 6 * extent / Points.distance(part.box[0], part.box[1]));
      Ticks axis = Ticks.over(origin + part.box[0][k], origin + part.box[1][k], steps);
      json.put("xyz".substring(k, k + 1), describe(axis));
    }
    json.put("groups", part.groups);
    json.put(
        "groupColours",
        IntStream.range(0, part.groups.size()).map(k -> Colours.ofGroup(part.groups, k)).toArray());
    List<Shape> shapes = List.copyOf(part.tessellations.keySet());
    json.put(
        "tessellations", part.tessellations.values().stream().map(ViewerData::describe).toList());
    json.put("pieces", part.pieces.stream().mapToInt(p -> shapes.indexOf(p.shape())).toArray());
    json.put(
        "facets",
        flat(part.facets.stream().map(f -> new int[] {f.piece(), f.side(), f.group()}).toList()));
    Map<String, Integer> names = new LinkedHashMap<>();
    json.put(
        "facetNames",
        part.facets.stream()
            .mapToInt(f -> names.computeIfAbsent(name(part, f), key -> names.size()))
            .toArray());
    json.put("names", List.copyOf(names.keySet()));
    List<Object> markers = new ArrayList<>();
    readings.probes().forEach((name, at) -> markers.add(marker(part, name, 0, at.point())));
    readings
        .lines()
        .forEach(
            (name, at) ->
                markers.add(
                    marker(part, name, 0, at.get(0).point(), at.get(at.size() - 1).point())));
    hotSpot.ifPresent(spot -> markers.add(marker(part, spot.label(), HotSpot.RGB, spot.at())));
    json.put("markers", markers);
    return json;
  }

  /** What the viewer says of a facet under the pointer. */
  private static String name(TessellatedSolution part, TessellatedSolution.Facet facet) {
    List<String> regions = Group.names(part.mesh.groups(part.pieces.get(facet.piece()).cell()));
    return (facet.number() == 0 ? "a face" : "face " + facet.number())
        + (regions.isEmpty() ? "" : " of " + String.join(" and ", regions))
        + ", in "
        + part.groups.get(facet.group());
  }

  /** A point, or a line between two ends. */
  private static Map<String, Object> marker(
      TessellatedSolution part, String name, int rgb, double[]... ends) {
    List<Double> at = new ArrayList<>();
    for (double[] end : ends) {
      double[] own = Points.column(part.mesh.embedding().toOwn(Points.single(end)), 0);
      IntStream.range(0, 3).forEach(k -> at.add(share(part, k, own[k])));
    }
    return new TreeMap<>(Map.of("name", name, "at", at, "colour", rgb));
  }

  private static Map<String, Object> describe(Tessellation tessellation) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("points", tessellation.points().size());
    json.put("tetrahedra", flat(tessellation.tetrahedra()));
    json.put("sides", tessellation.sides().stream().map(ViewerData::flat).toList());
    return json;
  }

  private static Map<String, Object> describe(Ticks ticks) {
    Map<String, Double> marks = new LinkedHashMap<>();
    Arrays.stream(ticks.marks()).forEach(mark -> marks.put(Ticks.label(mark), ticks.share(mark)));
    return new TreeMap<>(Map.of("low", ticks.low(), "high", ticks.high(), "marks", marks));
  }

  private static int[] flat(List<int[]> rows) {
    return rows.stream().flatMapToInt(Arrays::stream).toArray();
  }
}
