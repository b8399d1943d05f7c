package org.qtdg.gmsh;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Reads the colours of a CAD file's faces. Gmsh 4.8 with a later OpenCASCADE gives linear
 * intensities in place of the file's sRGB values, so they are traced back to the file's own.
 */
final class FaceColours {
  private static final String THREE_NUMBERS =
      "\\s*,\\s*(\\d*\\.?\\d+\\.?(?:E[-+]?\\d+)?)".repeat(3);

  /** STEP gives shares of 1, and IGES percentages. */
  private static final Pattern STEP =
      Pattern.compile(
          "COLOUR_RGB\\s*\\(\\s*(?:'[^']*')+" + THREE_NUMBERS, Pattern.CASE_INSENSITIVE);

  private static final Pattern IGES =
      Pattern.compile("(?m)^314" + THREE_NUMBERS, Pattern.CASE_INSENSITIVE);

  private FaceColours() {}

  /** By the number of a face of the open model, its colour, as in {@code #ff8000}. */
  static Map<Integer, String> of(GmshLibrary gmsh, Path file) throws IOException {
    int dimension = gmsh.dimension() - 1;
    Map<Integer, int[]> given = new TreeMap<>();
    gmsh.entities(dimension)
        .forEach(face -> gmsh.colour(dimension, face).ifPresent(rgb -> given.put(face, rgb)));
    String text = given.isEmpty() ? "" : Files.readString(file, ISO_8859_1);
    List<double[]> stated = Stream.concat(stated(STEP, text, 1), stated(IGES, text, 100)).toList();
    DoubleUnaryOperator curve =
        Stream.<DoubleUnaryOperator>of(c -> c, FaceColours::linear)
            .max(
                Comparator.comparingLong(
                    each ->
                        given.values().stream()
                            .filter(rgb -> source(rgb, stated, each).isPresent())
                            .count()))
            .orElseThrow();
    Map<Integer, String> colours = new TreeMap<>();
    given.forEach(
        (face, rgb) -> {
          int[] own = source(rgb, stated, curve).orElse(rgb);
          colours.put(face, String.format(Locale.ROOT, "#%02x%02x%02x", own[0], own[1], own[2]));
        });
    return colours;
  }

  private static Stream<double[]> stated(Pattern pattern, String text, double full) {
    return pattern
        .matcher(text)
        .results()
        .map(
            match ->
                IntStream.rangeClosed(1, 3)
                    .mapToDouble(k -> Math.min(1, Double.parseDouble(match.group(k)) / full))
                    .toArray());
  }

  /** The stated colour that the curve takes nearest to Gmsh's, if that is within its rounding. */
  private static Optional<int[]> source(
      int[] rgb, List<double[]> stated, DoubleUnaryOperator curve) {
    ToDoubleFunction<double[]> miss =
        colour ->
            IntStream.range(0, 3)
                .mapToDouble(k -> Math.abs(255 * curve.applyAsDouble(colour[k]) - rgb[k]))
                .max()
                .orElseThrow();
    return stated.stream()
        .filter(colour -> miss.applyAsDouble(colour) <= 1)
        .min(Comparator.comparingDouble(miss))
        .map(colour -> Arrays.stream(colour).mapToInt(c -> (int) Math.round(255 * c)).toArray());
  }

  /** The transfer function of sRGB. */
  private static double linear(double c) {
    return c <= 0.04045 ? c / 12.92 : Math.pow((c + 0.055) / 1.055, 2.4);
  }
}
