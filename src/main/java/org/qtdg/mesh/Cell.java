package org.qtdg.mesh;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.qtdg.geometry.Points;
import org.qtdg.mesh.reference.ReferencePoints;

/**
 * The support of one local space: an element, or several merged into a polytope. It is a
 * short-lived view of a mesh's tables.
 */
public final class Cell {
  /** The parts from which {@link Mesh#withCells} makes a cell. */
  public record Parts(List<Element> elements, List<Group> groups, List<Face> faces) {}

  private final FaceTable table;
  private final int index;

  /** Made on first use. Threads that race make equal immutable lists. */
  private @Nullable List<Element> elements;

  Cell(FaceTable table, int index) {
    this.table = table;
    this.index = Objects.checkIndex(index, table.cells.region.length);
  }

  public List<Element> elements() {
    List<Element> known = elements;
    if (known == null) {
      known = table.cells.elements(index);
      elements = known;
    }
    return known;
  }

  /** The physical groups that it is in. */
  public List<Group> groups() {
    return table.cells.regions.get(table.cells.region[index]);
  }

  public List<Face> faces() {
    return new ListView<>(table.count(index), k -> table.get(index, k, elements().get(0)));
  }

  /** A point near its middle. */
  public double[] centre() {
    return elements().size() == 1
        ? elements().get(0).centre()
        : Points.mean(
            Points.join(elements().stream().map(e -> Points.single(e.centre())).toList()));
  }

  /** The vertices and the middles of the edges of its elements, as {@code [axis][point]}. */
  public double[][] outline() {
    List<double[][]> sets = new ArrayList<>();
    for (Element element : elements()) {
      sets.add(element.map(ReferencePoints.lattice(element.shape(), ReferencePoints.INSIDE, 2)));
    }
    return Points.join(sets);
  }

  /** Its elements and groups, with other faces. */
  public Parts with(List<Face> others) {
    return new Parts(elements(), groups(), others);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Cell cell && index == cell.index && table.equals(cell.table);
  }

  @Override
  public int hashCode() {
    return index;
  }
}
