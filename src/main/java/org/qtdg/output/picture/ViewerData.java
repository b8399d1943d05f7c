package org.qtdg.output.picture;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.qtdg.geometry.Points;
import org.qtdg.mesh.reference.Shape;
import org.qtdg.post.PointValue;
import org.qtdg.post.SamplingPoints;

/**
 * A {@link DicedPart} as the page's viewer reads it. Places are shares of the box, and values are
 * shares of the scale.
 */
public final class ViewerData {
  private static final int STEPS = 65535;

  private ViewerData() {}

  /** For each piece its x, y, z and u at all points, as 16 bits with the low byte first. */
  public static byte[] samples(DicedPart part, Ticks scale) {
    ByteBuffer bytes =
        ByteBuffer.allocate(
                8 * part.pieces.stream().mapToInt(piece -> piece.samples()[0].length).sum())
            .order(ByteOrder.LITTLE_ENDIAN);
    for (DicedPart.Piece piece : part.pieces) {
      for (int k = 0; k < 4; k++) {
        for (double value : piece.samples()[k]) {
          double share = k == 3 ? scale.share(value) : share(part, k, value);
          bytes.putShort((short) Math.round(STEPS * Math.max(0, Math.min(1, share))));
        }
      }
    }
    return bytes.array();
  }

  private static double share(DicedPart part, int axis, double own) {
    return (own - part.box[0][axis]) / (part.box[1][axis] - part.box[0][axis]);
  }

  /** All else, as JSON. */
  public static byte[] description(
      DicedPart part, Ticks scale, String label, SamplingPoints.Readings readings)
      throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JsonGenerator json = new JsonFactory().createGenerator(bytes)) {
      json.writeStartObject();
      json.writeStringField("label", label);
      scale(json, "scale", scale);
      numbers(json, "levels", Arrays.stream(scale.levels()).map(scale::share));
      whole(
          json,
          "colours",
          IntStream.range(0, 256).map(k -> Colours.at(k / 255.0).getRGB() & 0xffffff));
      for (int k = 0; k < 3; k++) {
        double origin = part.mesh.embedding().origin()[k];
        double extent = part.box[1][k] - part.box[0][k];
        scale(
            json,
            "" + "xyz".charAt(k),
            Ticks.over(
                origin + part.box[0][k],
                origin + part.box[1][k],
                Math.max(1, 6 * extent / Points.distance(part.box[0], part.box[1]))));
      }
      json.writeArrayFieldStart("groups");
      for (String name : part.groups) {
        json.writeString(name);
      }
      json.writeEndArray();
      whole(
          json,
          "groupColours",
          IntStream.range(0, part.groups.size()).map(k -> Colours.ofGroup(part.groups, k)));
      solids(json, part);
      json.writeArrayFieldStart("stations");
      for (Map.Entry<String, PointValue> probe : readings.probes().entrySet()) {
        station(json, part, probe.getKey(), List.of(probe.getValue()));
      }
      for (Map.Entry<String, List<PointValue>> line : readings.lines().entrySet()) {
        station(
            json,
            part,
            line.getKey(),
            List.of(line.getValue().get(0), line.getValue().get(line.getValue().size() - 1)));
      }
      json.writeEndArray();
      json.writeEndObject();
    }
    return bytes.toByteArray();
  }

  private static void solids(JsonGenerator json, DicedPart part) throws IOException {
    List<Shape> shapes = List.copyOf(part.dicings.keySet());
    json.writeArrayFieldStart("dicings");
    for (Dicing dicing : part.dicings.values()) {
      json.writeStartObject();
      json.writeNumberField("points", dicing.points().size());
      whole(json, "tetrahedra", dicing.tetrahedra().stream().flatMapToInt(Arrays::stream));
      json.writeArrayFieldStart("sides");
      for (List<int[]> side : dicing.sides()) {
        json.writeArray(side.stream().flatMapToInt(Arrays::stream).toArray(), 0, 3 * side.size());
      }
      json.writeEndArray();
      json.writeEndObject();
    }
    json.writeEndArray();
    whole(json, "pieces", part.pieces.stream().mapToInt(piece -> shapes.indexOf(piece.shape())));
    whole(
        json,
        "facets",
        part.facets.stream()
            .flatMapToInt(facet -> IntStream.of(facet.piece(), facet.side(), facet.group())));
  }

  private static void station(
      JsonGenerator json, DicedPart part, String name, List<PointValue> ends) throws IOException {
    json.writeStartObject();
    json.writeStringField("name", name);
    numbers(
        json,
        "at",
        ends.stream()
            .map(end -> BoundaryPicture.own(part.mesh, end))
            .flatMapToDouble(
                own -> IntStream.range(0, 3).mapToDouble(k -> share(part, k, own[k]))));
    json.writeEndObject();
  }

  private static void scale(JsonGenerator json, String name, Ticks ticks) throws IOException {
    json.writeObjectFieldStart(name);
    json.writeNumberField("low", ticks.low());
    json.writeNumberField("high", ticks.high());
    json.writeObjectFieldStart("marks");
    for (double mark : ticks.marks()) {
      json.writeNumberField(Ticks.label(mark), ticks.share(mark));
    }
    json.writeEndObject();
    json.writeEndObject();
  }

  private static void numbers(JsonGenerator json, String name, DoubleStream values)
      throws IOException {
    double[] all = values.toArray();
    json.writeFieldName(name);
    json.writeArray(all, 0, all.length);
  }

  private static void whole(JsonGenerator json, String name, IntStream values) throws IOException {
    int[] all = values.toArray();
    json.writeFieldName(name);
    json.writeArray(all, 0, all.length);
  }
}
