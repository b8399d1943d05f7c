package org.qtdg.reader;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.qtdg.base.InputException;
import org.qtdg.mesh.MeshFile;
import org.qtdg.mesh.reference.Shape;
import org.qtdg.mesh.reference.ShapeFunctions;

/** Reads a view from an MSH file. Of several steps the last is taken. */
final class MshFieldReader {
  /** The shapes in the order of Gmsh's numbers for them, which start at 1. */
  private static final List<Shape> SHAPES =
      List.of(
          Shape.POINT,
          Shape.SEGMENT,
          Shape.TRIANGLE,
          Shape.QUADRANGLE,
          Shape.TETRAHEDRON,
          Shape.PYRAMID,
          Shape.PRISM,
          Shape.HEXAHEDRON);

  /** One step of a view, with the values of each node or element by its tag. */
  private record Block(
      String section, String scheme, long step, int components, Map<Long, double[]> values) {
    boolean isSameStep(Block other) {
      return step == other.step && section.equals(other.section) && components == other.components;
    }
  }

  private final MshInput in;
  private final MshContent content;
  private final Map<String, Block> views = new LinkedHashMap<>();
  private final Map<String, Map<Shape, ShapeFunctions>> schemes = new HashMap<>();

  private MshFieldReader(MshInput in) {
    this.in = in;
    content = new MshContent(in);
  }

  static FieldView read(String name, byte[] bytes, Function<List<String>, String> choose) {
    MshFieldReader file = new MshFieldReader(new MshInput(name, bytes));
    file.readSections();
    Block block = requireNonNull(file.views.get(choose.apply(List.copyOf(file.views.keySet()))));
    FieldView view = file.view(file.content.finish(name), block);
    if (view.elements().length == 0) {
      throw new InputException(
          name
              + " has no elements for the values of its view. In Gmsh, save the view with its mesh (PostProcessing.SaveMesh = 1).");
    }
    return view;
  }

  private void readSections() {
    String refusal = "views cannot be read from this version of MSH. Save it as version 4.1.";
    in.readSections(
        MshReader.header(in, content).orElseThrow(() -> in.mistake(refusal)),
        Map.of(
            "NodeData",
            () -> readBlock("NodeData"),
            "ElementData",
            () -> readBlock("ElementData"),
            "ElementNodeData",
            () -> readBlock("ElementNodeData"),
            "InterpolationScheme",
            this::readScheme));
  }

  private String string() {
    in.hasMore();
    return in.line().replaceAll("^\"|\"$", "");
  }

  private void readBlock(String section) {
    List<String> strings =
        Stream.generate(this::string).limit(in.count(in.textInteger(), 1)).toList();
    for (int i = in.count(in.textInteger(), 1); i > 0; i--) {
      in.textReal();
    }
    long[] numbers = new long[in.count(in.textInteger(), 1)];
    Arrays.setAll(numbers, i -> in.textInteger());
    if (numbers.length < 3 || numbers[1] < 1 || numbers[1] > 9) {
      throw in.damaged("the view does not give its step, its components and its size");
    }
    in.endLine();
    Block fresh =
        new Block(
            section,
            strings.size() > 1 ? strings.get(1) : "",
            numbers[0],
            (int) numbers[1],
            new HashMap<>());
    // The partitions of one step each have a section.
    String name = strings.isEmpty() ? "" : strings.get(0);
    Block block = views.merge(name, fresh, (old, next) -> old.isSameStep(next) ? old : next);
    for (int i = in.count(numbers[2], 2); i > 0; i--) {
      long tag = in.number();
      int tuples = section.equals("ElementNodeData") ? in.count(in.integer(), block.components) : 1;
      double[] values = new double[block.components * tuples];
      Arrays.setAll(values, k -> in.real());
      block.values.put(tag, values);
    }
  }

  private void readScheme() {
    Map<Shape, ShapeFunctions> scheme =
        schemes.computeIfAbsent(string(), name -> new EnumMap<>(Shape.class));
    for (int i = in.count(in.textInteger(), 2); i > 0; i--) {
      long shape = in.textInteger();
      List<double[][]> matrices =
          Stream.generate(this::matrix).limit(in.count(in.textInteger(), 2)).toList();
      if (shape >= 1 && shape <= SHAPES.size() && matrices.size() >= 2) {
        Shape own = SHAPES.get((int) shape - 1);
        FieldElement.scheme(own, matrices.get(0), matrices.get(1))
            .ifPresent(functions -> scheme.put(own, functions));
      }
    }
  }

  private double[][] matrix() {
    int rows = in.count(in.textInteger(), 1);
    double[][] matrix = new double[rows][in.count(in.textInteger(), Math.max(1, rows))];
    for (double[] row : matrix) {
      Arrays.setAll(row, k -> in.textReal());
    }
    return matrix;
  }

  /** The field on those elements that have values. */
  private FieldView view(MeshFile mesh, Block block) {
    boolean onNodes = block.section.equals("NodeData");
    Map<Integer, double[]> ofNodes = new HashMap<>();
    if (onNodes) {
      block.values.forEach((tag, values) -> ofNodes.put(content.find(tag), values));
    }
    Map<List<Integer>, FieldElement> elements = new HashMap<>();
    FieldView.Builder view = new FieldView.Builder();
    for (MeshFile.Entry entry : mesh.entries()) {
      double[] values =
          !onNodes
              ? block.values.get(entry.tag())
              : Arrays.stream(entry.nodes()).allMatch(ofNodes::containsKey)
                  ? Arrays.stream(entry.nodes())
                      .mapToObj(ofNodes::get)
                      .flatMapToDouble(Arrays::stream)
                      .toArray()
                  : null;
      if (values != null) {
        int count = values.length / block.components;
        view.add(
            elements.computeIfAbsent(
                List.of(ElementType.number(entry), count), key -> element(entry, block, count)),
            entry.nodes(),
            values);
      }
    }
    return view.build(mesh.nodes(), block.components);
  }

  private FieldElement element(MeshFile.Entry entry, Block block, int count) {
    Shape shape = entry.shape();
    boolean mayHaveScheme = block.section.equals("ElementNodeData") && count > 1;
    String misfit =
        "element " + entry.tag() + " has " + count + " values, which no interpolation scheme fits";
    ShapeFunctions values =
        Optional.ofNullable(schemes.getOrDefault(block.scheme, Map.of()).get(shape))
            .filter(functions -> mayHaveScheme && functions.count() == count)
            .or(() -> FieldElement.lagrange(shape, count))
            .orElseThrow(() -> in.damaged(misfit));
    return new FieldElement(
        shape, FieldElement.lagrange(shape, entry.nodes().length).orElseThrow(), values, false);
  }
}
