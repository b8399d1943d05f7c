package org.qtdg.reader;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.qtdg.base.InputException;
import org.qtdg.base.Text;
import org.qtdg.mesh.reference.Shape;
import org.qtdg.mesh.reference.ShapeFunctions;

/**
 * Reads a view from a .pos file, without running the script. Of several steps the last is taken.
 */
final class PosFieldReader extends FileCursor {
  /** The letters for the shapes, in the order in which Gmsh assigns a scheme to a shape. */
  private static final String LETTERS = "LTQSYIHP";

  private static final List<Shape> SHAPES =
      List.of(
          Shape.SEGMENT,
          Shape.TRIANGLE,
          Shape.QUADRANGLE,
          Shape.TETRAHEDRON,
          Shape.PYRAMID,
          Shape.PRISM,
          Shape.HEXAHEDRON,
          Shape.POINT);
  private static final Pattern ELEMENT = Pattern.compile("[SVT][" + LETTERS + "]2?");
  private static final String MARKS = "(){}[],;=";

  /** An element as it is written, with its position in the file. */
  private record Item(int shape, int components, double[] x, double[] values, int at) {}

  private final List<Item> items = new ArrayList<>();

  /** Each shape's interpolation matrices: two for the values, perhaps two for the geometry. */
  private final Map<Integer, List<double[][]>> schemes = new HashMap<>();

  private PosFieldReader(String name, byte[] bytes) {
    super(name, bytes, "In Gmsh, export the view again as a parsed .pos or as .msh.");
  }

  static FieldView read(String name, byte[] bytes, Function<List<String>, String> choose) {
    PosFieldReader in = new PosFieldReader(name, bytes);
    Map<String, Integer> starts = new LinkedHashMap<>();
    for (String before = "", token = in.token();
        !token.isEmpty();
        before = token, token = in.token()) {
      if (token.equals("$PostFormat")) {
        throw in.damaged("this is Gmsh's legacy format of views");
      }
      if (before.equals("View") && token.length() > 1 && token.startsWith("\"")) {
        starts.put(token.substring(1, token.length() - 1), in.at);
      }
    }
    in.at = requireNonNull(starts.get(choose.apply(List.copyOf(starts.keySet()))));
    in.body();
    return in.view();
  }

  /** The next punctuation mark, word or quoted string. It is empty at the end. */
  private String token() {
    skipComments();
    int start = at;
    if (at < bytes.length && bytes[at] == '"') {
      take(1);
      while (bytes[take(1)] != '"') {}
      return Text.decode(Arrays.copyOfRange(bytes, start, at));
    }
    while (at < bytes.length
        && (bytes[at] < 0 || bytes[at] > ' ')
        && bytes[at] != '"'
        && MARKS.indexOf(bytes[at]) < 0) {
      at++;
    }
    at += at == start && at < bytes.length ? 1 : 0;
    return new String(bytes, start, at - start, UTF_8);
  }

  private void skipComments() {
    while (peek() == '/'
        && at + 1 < bytes.length
        && (bytes[at + 1] == '/' || bytes[at + 1] == '*')) {
      if (bytes[at + 1] == '/') {
        endLine();
      } else {
        take(3);
        while (bytes[take(1)] != '/' || bytes[at - 2] != '*') {}
      }
    }
  }

  private boolean takeMark(char mark) {
    skipComments();
    boolean found = peek() == mark;
    at += found ? 1 : 0;
    return found;
  }

  private void expect(char mark) {
    if (!takeMark(mark)) {
      throw unexpected("'" + mark + "'", token());
    }
  }

  private InputException unexpected(String wanted, String found) {
    return damaged(
        found.isEmpty()
            ? "the file ends too early"
            : "expected " + wanted + " but found " + Text.excerpt(found));
  }

  private double[] list(char open, char close) {
    expect(open);
    DoubleStream.Builder numbers = DoubleStream.builder();
    do {
      String word = token();
      try {
        numbers.add(word.endsWith("nan") ? Double.NaN : Double.parseDouble(word));
      } catch (NumberFormatException e) {
        throw unexpected("a number", word);
      }
    } while (takeMark(','));
    expect(close);
    return numbers.build().toArray();
  }

  private void body() {
    expect('{');
    while (!takeMark('}')) {
      String word = token();
      if (ELEMENT.matcher(word).matches()) {
        int shape = LETTERS.indexOf(word.charAt(1));
        int components = (int) Math.pow(3, "SVT".indexOf(word.charAt(0)));
        items.add(new Item(shape, components, list('(', ')'), list('{', '}'), at));
        expect(';');
      } else if (word.equals("INTERPOLATION_SCHEME")) {
        List<double[][]> matrices = new ArrayList<>();
        while (takeMark('{')) {
          List<double[]> rows = new ArrayList<>();
          do {
            rows.add(list('{', '}'));
          } while (takeMark(','));
          expect('}');
          matrices.add(rows.toArray(double[][]::new));
        }
        expect(';');
        schemes.put(items.stream().mapToInt(Item::shape).min().orElse(-1), matrices);
      } else if (List.of("TIME", "T2", "T3").contains(word)) {
        while (!word.equals(";") && !word.isEmpty()) {
          word = token();
        }
      } else {
        throw unexpected("an element such as ST(...){...}", word);
      }
    }
  }

  private FieldView view() {
    int dimension =
        items.stream()
            .mapToInt(item -> SHAPES.get(item.shape).dimension())
            .max()
            .orElseThrow(() -> damaged("the view has no elements"));
    items.removeIf(item -> SHAPES.get(item.shape).dimension() < dimension);
    int components = items.get(0).components;
    double[][] x = new double[3][items.stream().mapToInt(item -> item.x.length / 3).sum()];
    Map<Integer, FieldElement> elements = new HashMap<>();
    FieldView.Builder view = new FieldView.Builder();
    int next = 0;
    for (Item item : items) {
      at = item.at;
      FieldElement element =
          elements.computeIfAbsent(8 * item.x.length + item.shape, key -> element(item));
      int step = components * element.values().count();
      if (item.components != components || item.values.length % step != 0) {
        throw damaged(
            "the element has "
                + item.values.length
                + " values, but the view needs "
                + step
                + " for each step");
      }
      for (int i = 0; i < item.x.length; i++) {
        x[i % 3][next + i / 3] = coordinate(item.x[i]);
      }
      view.add(
          element,
          IntStream.range(next, next + item.x.length / 3).toArray(),
          Arrays.copyOfRange(item.values, item.values.length - step, item.values.length));
      next += item.x.length / 3;
    }
    return view.build(x, components);
  }

  private FieldElement element(Item item) {
    Shape shape = SHAPES.get(item.shape);
    List<double[][]> scheme = schemes.getOrDefault(item.shape, List.of());
    ShapeFunctions geometry =
        (scheme.size() < 4
                ? FieldElement.lagrange(shape, item.x.length / 3)
                : FieldElement.scheme(shape, scheme.get(2), scheme.get(3)))
            .filter(f -> 3 * f.count() == item.x.length && f.count() >= shape.vertexCount())
            .orElseThrow(
                () -> damaged(item.x.length + " coordinates do not fit a " + Text.label(shape)));
    return (scheme.size() < 2
            ? Optional.of(geometry)
            : FieldElement.scheme(shape, scheme.get(0), scheme.get(1)))
        .map(values -> new FieldElement(shape, geometry, values, false))
        .orElseThrow(
            () -> damaged("the matrices of the interpolation scheme do not fit each other"));
  }
}
