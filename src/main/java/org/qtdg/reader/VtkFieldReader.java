package org.qtdg.reader;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qtdg.base.InputException;
import org.qtdg.geometry.Points;
import org.qtdg.mesh.reference.Shape;
import org.qtdg.reader.VtkGrid.Data;
import org.qtdg.reader.VtkGrid.Rows;

/**
 * Reads a field from a VTK grid, without its ghosts. A point array is preferred to a cell array of
 * the same name, since it has the values on the walls.
 */
final class VtkFieldReader {
  private final VtkGrid grid;
  private final boolean onCells;
  private final Map<List<Object>, Optional<FieldElement>> known = new HashMap<>();
  private final List<FieldElement> elements = new ArrayList<>();
  private final Rows.Builder cells = new Rows.Builder();
  private final Rows.Builder faces = new Rows.Builder();

  /** For each cell of the field, the one of the grid that it is, or is a member of. */
  private final IntStream.Builder owners = IntStream.builder();

  private VtkFieldReader(VtkGrid grid, boolean onCells) {
    this.grid = grid;
    this.onCells = onCells;
  }

  static FieldView of(VtkGrid grid, Function<List<String>, String> choose) {
    List<Data> all =
        Stream.concat(grid.pointData().stream(), grid.cellData().stream())
            .filter(data -> !data.name().matches("vtk.*|HigherOrderDegrees"))
            .toList();
    String name = choose.apply(all.stream().map(Data::name).distinct().toList());
    Data data = all.stream().filter(one -> one.name().equals(name)).findFirst().orElseThrow();
    return new VtkFieldReader(grid, !grid.pointData().contains(data)).view(data);
  }

  private FieldView view(Data data) {
    VtkGhosts ghosts = new VtkGhosts(grid);
    // The points of ghost cells go too, lest their values or their extent count as data.
    BitSet lost = new BitSet();
    BitSet used = new BitSet();
    for (int cell = 0; cell < grid.cellCount(); cell++) {
      int[] nodes = grid.cells().row(cell);
      boolean ghost = ghosts.isCopy(cell) || ghosts.isHidden(cell);
      for (int node : nodes) {
        (ghost ? lost : used).set(node);
      }
      if (!ghost) {
        add(cell, nodes);
      }
    }
    int[] kept =
        IntStream.range(0, grid.pointCount())
            .filter(i -> used.get(i) || !(lost.get(i) || ghosts.isHiddenPoint(i)))
            .toArray();
    if (elements.isEmpty() && grid.cellCount() > 0) {
      throw new InputException(
          grid.name() + ": all its cells are hidden, or are ghosts. Save the part that you see.");
    }
    int[] renumbered = new int[grid.pointCount()];
    IntStream.range(0, kept.length).forEach(i -> renumbered[kept[i]] = i);
    int[] owner = owners.build().toArray();
    double[] means =
        onCells ? new double[0] : VtkGrid.values(grid.cellData(), data.name(), data.components());
    return new FieldView(
        kept.length == renumbered.length ? grid.points() : Points.select(grid.points(), kept),
        elements.toArray(FieldElement[]::new),
        renumberedCells(renumbered),
        renumberedFaces(renumbered),
        data.components(),
        tuples(data.values(), data.components(), onCells ? owner : kept),
        IntStream.range(0, onCells ? owner.length : 0).toArray(),
        means.length == 0 ? means : tuples(means, data.components(), owner));
  }

  private Rows renumberedCells(int[] renumbered) {
    Rows rows = cells.build();
    Arrays.setAll(rows.values(), i -> renumbered[rows.values()[i]]);
    return rows;
  }

  private Rows renumberedFaces(int[] renumbered) {
    Rows rows = faces.build();
    int[] list = rows.values();
    for (int at = 0; at < list.length; at += 1 + list[at]) {
      for (int i = at + 1; i <= at + list[at]; i++) {
        list[i] = renumbered[list[i]];
      }
    }
    return rows;
  }

  private static double[] tuples(double[] values, int components, int[] chosen) {
    double[] tuples = new double[chosen.length * components];
    for (int i = 0; i < chosen.length; i++) {
      System.arraycopy(values, chosen[i] * components, tuples, i * components, components);
    }
    return tuples;
  }

  private void add(int cell, int[] nodes) {
    int type = grid.type(cell);
    if (type <= 2 || !VtkMeshReader.STRIPS.containsKey(type)) {
      add(cell, type, nodes);
    } else {
      VtkMeshReader.members(type, nodes)
          .forEach(member -> add(cell, requireNonNull(VtkMeshReader.STRIPS.get(type)), member));
    }
  }

  private void add(int cell, int type, int[] nodes) {
    Optional<VtkLagrange> lagrange = VtkLagrange.of(grid, cell);
    Optional<FieldElement> element =
        known.computeIfAbsent(
            List.of(type, nodes.length, lagrange),
            key ->
                lagrange
                    .map(kind -> FieldElement.of(kind.shape(), kind.functions()))
                    .or(() -> element(type, nodes.length))
                    .map(found -> onCells ? found.withConstantValue() : found));
    if (element.isEmpty()) {
      String kind = "is of VTK's type " + type + " with " + nodes.length + " points";
      throw grid.cellError(cell, kind + ", which data cannot have. " + VtkMeshReader.CONVERT);
    }
    elements.add(element.get());
    cells.endRow(nodes);
    faces.endRow(grid.faces().row(cell));
    owners.add(cell);
  }

  private static Optional<FieldElement> element(int type, int count) {
    if (type <= 2 || count == 0) {
      return Optional.of(FieldElement.linear(Shape.POINT));
    }
    if (type == VtkGrid.POLYHEDRON || (type == VtkMeshReader.POLYGON && count > 2)) {
      FieldElement piece =
          FieldElement.linear(type == VtkMeshReader.POLYGON ? Shape.TRIANGLE : Shape.TETRAHEDRON);
      return Optional.of(new FieldElement(piece.shape(), piece.geometry(), piece.values(), true));
    }
    NodeOrder order = VtkMeshReader.TYPES.get(type);
    return order == null || order.count() != count
        ? Optional.empty()
        : FieldElement.lagrange(order.shape(), count)
            .map(
                functions ->
                    FieldElement.of(
                        order.shape(), FieldElement.reordered(functions, order.gmshIndices())));
  }
}
