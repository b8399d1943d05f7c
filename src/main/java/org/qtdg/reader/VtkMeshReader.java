package org.qtdg.reader;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qtdg.base.Text;
import org.qtdg.base.Warning;
import org.qtdg.base.WarningCode;
import org.qtdg.mesh.Label;
import org.qtdg.mesh.MeshFile;
import org.qtdg.mesh.reference.Shape;
import org.qtdg.reader.VtkGrid.Data;

/** Reads a mesh from a VTK file. An integer array on the cells gives the groups. */
public final class VtkMeshReader {
  static final Map<Integer, NodeOrder> TYPES =
      Map.ofEntries(
          Map.entry(1, NodeOrder.linear(Shape.POINT)),
          Map.entry(3, NodeOrder.linear(Shape.SEGMENT)),
          Map.entry(5, NodeOrder.linear(Shape.TRIANGLE)),
          Map.entry(8, NodeOrder.of(Shape.QUADRANGLE, "0 1 3 2")),
          Map.entry(9, NodeOrder.linear(Shape.QUADRANGLE)),
          Map.entry(10, NodeOrder.linear(Shape.TETRAHEDRON)),
          Map.entry(11, NodeOrder.of(Shape.HEXAHEDRON, "0 1 3 2 4 5 7 6")),
          Map.entry(12, NodeOrder.linear(Shape.HEXAHEDRON)),
          Map.entry(13, NodeOrder.linear(Shape.PRISM)),
          Map.entry(14, NodeOrder.linear(Shape.PYRAMID)),
          Map.entry(21, NodeOrder.quadratic(Shape.SEGMENT, "01")),
          Map.entry(22, NodeOrder.quadratic(Shape.TRIANGLE, "01 12 20")),
          Map.entry(23, NodeOrder.quadratic(Shape.QUADRANGLE, "01 12 23 30")),
          Map.entry(24, NodeOrder.quadratic(Shape.TETRAHEDRON, "01 12 20 03 13 23")),
          Map.entry(25, NodeOrder.quadratic(Shape.HEXAHEDRON, NodeOrder.HEXAHEDRON_EDGES)),
          Map.entry(26, NodeOrder.quadratic(Shape.PRISM, NodeOrder.PRISM_EDGES)),
          Map.entry(27, NodeOrder.quadratic(Shape.PYRAMID, "01 12 23 30 04 14 24 34")),
          Map.entry(28, NodeOrder.quadratic(Shape.QUADRANGLE, "01 12 23 30 0123")),
          Map.entry(
              29,
              NodeOrder.quadratic(
                  Shape.HEXAHEDRON,
                  NodeOrder.HEXAHEDRON_EDGES + " 0374 1265 0154 3267 0123 4567 01234567")),
          Map.entry(
              32, NodeOrder.quadratic(Shape.PRISM, NodeOrder.PRISM_EDGES + " 0143 1254 2035")),
          Map.entry(74, NodeOrder.linear(Shape.PYRAMID)));

  /** Maps poly-vertices, polylines and triangle strips to the type of their members. */
  static final Map<Integer, Integer> STRIPS = Map.of(2, 1, 4, 3, 6, 5);

  static final int POLYGON = 7;
  static final String CONVERT = "In ParaView, apply Tetrahedralize, and save as .vtu.";

  /** The usual names of label arrays. With such a name, integers stored as reals count too. */
  private static final Pattern LABEL_NAMES =
      Pattern.compile(
          "(?i)gmsh:physical|CellEntityIds|medit:ref|(mat|material|region|attribute|label|marker|subdomain|zone|ObjectId|block)s?_?(ids?)?");

  /** The names of integer arrays that are not labels. */
  private static final Pattern BOOKKEEPING =
      Pattern.compile(
          "(?i)vtk.*|gmsh:(geometrical|dim_tags)|(global|pedigree).*ids?|(cell|point|proc)ID");

  private final VtkGrid grid;
  private final int[] merged;
  private final Map<VtkLagrange, NodeOrder> orders = new HashMap<>();
  private final LagrangeResampler resampler;

  private VtkMeshReader(VtkGrid grid) {
    this.grid = grid;
    merged = VtkSeams.merged(grid);
    resampler = new LagrangeResampler(grid.points());
  }

  public static MeshFile read(String name, byte[] bytes, Consumer<Warning> warn) {
    return of(VtkGrid.read(name, bytes), warn);
  }

  public static MeshFile of(VtkGrid grid, Consumer<Warning> warn) {
    return new VtkMeshReader(grid).mesh(warn);
  }

  private MeshFile mesh(Consumer<Warning> warn) {
    Optional<Data> chosen = labelArray(grid, warn);
    // Gmsh writes -1 for an element that is in no group.
    double none =
        chosen.filter(data -> data.name().equals("CellEntityIds")).isPresent() ? -1 : Double.NaN;
    VtkGhosts ghosts = new VtkGhosts(grid);
    LabelGroups labels = new LabelGroups();
    List<MeshFile.Entry> entries = new ArrayList<>(grid.cellCount());
    for (int cell = 0; cell < grid.cellCount(); cell++) {
      if (grid.type(cell) == 0 || ghosts.isCopy(cell) || ghosts.isHidden(cell)) {
        continue;
      }
      for (MeshFile.Entry entry : entries(cell)) {
        entries.add(
            chosen.isEmpty() || chosen.get().values()[cell] == none
                ? entry
                : entry.labelled(
                    labels.numbered(
                        entry.shape().dimension(), (long) chosen.get().values()[cell])));
      }
    }
    ghosts.warnings(merged).forEach(warn);
    if (!LabelGroups.hasLabelledFaces(entries)) {
      for (Data data : candidates(grid.pointData())) {
        String lost = "the labels in the point array " + Text.excerpt(data.name());
        warn.accept(LabelGroups.nodeLabelWarning(grid.name(), lost));
      }
    }
    return labels.mesh(grid.name(), resampler.points(), entries);
  }

  /** The elements that a cell stands for. */
  private List<MeshFile.Entry> entries(int cell) {
    int[] nodes = grid.cells().row(cell);
    Arrays.setAll(nodes, k -> merged[nodes[k]]);
    VtkLagrange lagrange = VtkLagrange.of(grid, cell).orElse(null);
    if (lagrange != null && !(lagrange.isUniform() && lagrange.order() <= ElementType.MAX_ORDER)) {
      return List.of(resampler.entry(lagrange, nodes, cell));
    }
    NodeOrder order =
        lagrange == null
            ? order(grid, cell, nodes.length)
            : orders.computeIfAbsent(lagrange, VtkLagrange::nodeOrder);
    return STRIPS.containsKey(grid.type(cell))
        ? members(grid.type(cell), nodes).stream()
            .map(member -> order.entry(member, cell, Label.NONE))
            .toList()
        : List.of(order.entry(nodes, cell, Label.NONE));
  }

  /** The members of a strip, but for those with a repeated point, by which it turns. */
  static List<int[]> members(int type, int[] nodes) {
    int count = requireNonNull(TYPES.get(STRIPS.get(type))).count();
    return IntStream.rangeClosed(0, nodes.length - count)
        .mapToObj(from -> Arrays.copyOfRange(nodes, from, from + count))
        .filter(member -> Arrays.stream(member).distinct().count() == count)
        .toList();
  }

  private static NodeOrder order(VtkGrid grid, int cell, int count) {
    int type = grid.type(cell);
    NodeOrder order =
        TYPES.get(
            type == POLYGON && count <= 4 ? (count == 3 ? 5 : 9) : STRIPS.getOrDefault(type, type));
    if (order == null) {
      String kind =
          type == POLYGON
              ? "a polygon"
              : type == VtkGrid.POLYHEDRON
                  ? "a polyhedron"
                  : "of VTK's type " + type + " with " + count + " points";
      String rule = "a mesh must have linear, quadratic or Lagrange cells of the usual shapes. ";
      throw grid.cellError(cell, "is " + kind + ", but " + rule + CONVERT);
    }
    if (count < order.count() || (count > order.count() && !STRIPS.containsKey(type))) {
      String needs = "its type " + type + " needs " + order.count();
      throw grid.cellError(
          cell, "has " + count + " points, but " + needs + ". Export the mesh again.");
    }
    return order;
  }

  /** The arrays that may be labels, those with a usual name first. */
  private static List<Data> candidates(List<Data> arrays) {
    return arrays.stream()
        .filter(data -> data.components() == 1 && !BOOKKEEPING.matcher(data.name()).matches())
        .filter(data -> hasLabelName(data) || (data.integer() && !isNumbering(data.values())))
        .filter(data -> Arrays.stream(data.values()).allMatch(value -> value == (long) value))
        .sorted(Comparator.comparing(data -> !hasLabelName(data)))
        .toList();
  }

  private static boolean hasLabelName(Data data) {
    return LABEL_NAMES.matcher(data.name()).matches();
  }

  /** Whether the values are all different, and too many (over 16) to be a label each. */
  private static boolean isNumbering(double[] values) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    return sorted.length > 16
        && IntStream.range(1, sorted.length).allMatch(i -> sorted[i] > sorted[i - 1]);
  }

  private static Optional<Data> labelArray(VtkGrid grid, Consumer<Warning> warn) {
    List<Data> arrays = candidates(grid.cellData());
    List<String> lost =
        Stream.concat(arrays.stream().skip(1).map(Data::name), grid.stringArrays().stream())
            .map(Text::excerpt)
            .toList();
    if (!lost.isEmpty()) {
      warn.accept(
          WarningCode.INCOMPLETE_MESH.warning(
              grid.name()
                  + ": the labels in "
                  + String.join(", ", lost)
                  + " are not kept"
                  + (arrays.isEmpty()
                      ? ""
                      : ", since the groups come from " + Text.excerpt(arrays.get(0).name()))
                  + ". Save the mesh with one array of whole numbers on its cells."));
    }
    return arrays.stream().findFirst();
  }
}
