package org.qtdg.mesh.refine;

import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.qtdg.mesh.Element;

/**
 * How a cell is refined.
 *
 * @param vertices the numbers in the mesh of the vertices to refine towards
 * @param times how often the cut is repeated, each time on the piece that holds those vertices
 */
public record CellCut(Style style, Set<Integer> vertices, int times) {
  /** The kinds of cut. */
  public enum Style {
    /** All edges are halved. */
    HALVE,
    /** One cut halves the edges that lead away from the vertices. */
    SLICE,
    /** The same, a quarter of the way along them. */
    PEEL
  }

  public static final CellCut HALVE = new CellCut(Style.HALVE, Set.of(), 1);
  public static final CellCut NONE = new CellCut(Style.HALVE, Set.of(), 0);

  /** Whether one cut can part these vertices from an element's others. */
  public static boolean parts(Element element, Set<Integer> vertices) {
    return !AnisotropicCuts.of(element.shape(), mask(element, vertices), 2).isEmpty();
  }

  List<ChildCells.Child> children(Element element) {
    return style == Style.HALVE
        ? ChildCells.of(element)
        : AnisotropicCuts.of(
            element.shape(), mask(element, vertices), style == Style.SLICE ? 2 : 4);
  }

  static int mask(Element element, Set<Integer> vertices) {
    return ChildCells.mask(
        IntStream.range(0, element.vertices.length)
            .filter(v -> vertices.contains(element.vertices[v])));
  }
}
