package org.qtdg.mesh.refine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.qtdg.geometry.Points;
import org.qtdg.mesh.Cell;
import org.qtdg.mesh.Element;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Group;
import org.qtdg.mesh.Mesh;

/**
 * Refines a mesh repeatedly, with hanging nodes: the side of an unrefined neighbour gets several
 * faces. Each piece keeps its parent's curved map and its groups.
 */
public final class MeshRefiner {
  /** After this many halvings in one direction, only 20 of a coordinate's 52 bits are left. */
  private static final int MAX_HALVINGS = 32;

  /**
   * A cell of the latest mesh.
   *
   * @param depth how often all its edges were halved
   * @param halvings how often its shortest edge was halved
   * @param origin its cell in the previous mesh
   */
  private record Piece(
      Element element,
      List<Group> groups,
      HangingFaces.Side[] sides,
      int depth,
      int halvings,
      int origin) {}

  private final Mesh root;

  /** The numbers of new vertices, by their parents and weights, so that neighbours agree. */
  private final Map<List<Integer>, Integer> vertexNumbers = new HashMap<>();

  private final int rootVertices;
  private List<Piece> leaves = new ArrayList<>();
  private int sheets;

  /** The mesh must have no polytopes, and no glued or periodic faces. */
  public MeshRefiner(Mesh root) {
    this.root = root;
    rootVertices = root.vertexBound();
    for (Cell cell : root.cells()) {
      Element element = cell.elements().get(0);
      HangingFaces.Side[] sides = new HangingFaces.Side[element.shape().sides().length];
      Arrays.fill(sides, HangingFaces.Side.EMPTY);
      leaves.add(new Piece(element, cell.groups(), sides, 0, 0, leaves.size()));
    }
    for (Face face : root.faces(Face::leads)) {
      Face twin = face.isBoundary() ? face : root.twin(face);
      List<HangingFaces.Side> pair =
          HangingFaces.Side.pair(sheets++, face.vertices(), twin.vertices(), face, twin);
      leaves.get(twin.cell()).sides[twin.side()] = pair.get(1);
      leaves.get(face.cell()).sides[face.side()] = pair.get(0);
    }
  }

  /** Halves every cell a number of times. */
  public static Mesh uniform(Mesh mesh, int times) {
    MeshRefiner subdivision = new MeshRefiner(mesh);
    for (int time = 0; time < times; time++) {
      subdivision.divide(cell -> CellCut.HALVE);
    }
    return subdivision.connect();
  }

  /**
   * Halves the cells that pass a test, and their pieces for as long as those pass it. Cells for
   * which {@code kept} holds stay whole.
   */
  public Mesh grade(Predicate<Element> tooLarge, IntPredicate kept) {
    List<Piece> next = new ArrayList<>();
    for (int i = 0; i < leaves.size(); i++) {
      grade(leaves.get(i), kept.test(i) ? element -> false : tooLarge, next);
    }
    leaves = next;
    return connect();
  }

  private void grade(Piece piece, Predicate<Element> tooLarge, List<Piece> next) {
    if (tooLarge.test(piece.element) && allows(piece, CellCut.HALVE)) {
      pieces(piece, CellCut.HALVE).forEach(child -> grade(child, tooLarge, next));
    } else {
      next.add(piece);
    }
  }

  /** About how many cells a cut would add, or 0 if the cell is too small for it. */
  public int growth(int cell, CellCut cut) {
    return allows(leaves.get(cell), cut)
        ? cut.times() * (cut.children(leaves.get(cell).element).size() - 1)
        : 0;
  }

  private static boolean allows(Piece piece, CellCut cut) {
    return piece.halvings < MAX_HALVINGS && !cut.children(piece.element).isEmpty();
  }

  /** The cell of the previous mesh that holds a cell of the latest one. */
  public int origin(int cell) {
    return leaves.get(cell).origin;
  }

  /** How often all edges were halved on the way to a cell. */
  public int depth(int cell) {
    return leaves.get(cell).depth;
  }

  /** Cuts the cells of the latest mesh, and returns the new one. */
  public Mesh split(IntFunction<CellCut> cuts) {
    divide(cuts);
    return connect();
  }

  private void divide(IntFunction<CellCut> cuts) {
    List<Piece> next = new ArrayList<>();
    for (int i = 0; i < leaves.size(); i++) {
      Piece leaf = leaves.get(i);
      CellCut cut = cuts.apply(i);
      divide(
          new Piece(leaf.element, leaf.groups, leaf.sides, leaf.depth, leaf.halvings, i),
          cut,
          cut.times(),
          next);
    }
    leaves = next;
  }

  private void divide(Piece piece, CellCut cut, int times, List<Piece> next) {
    if (times == 0 || !allows(piece, cut)) {
      next.add(piece);
      return;
    }
    for (Piece child : pieces(piece, cut)) {
      divide(child, cut, CellCut.mask(child.element, cut.vertices()) == 0 ? 0 : times - 1, next);
    }
  }

  private List<Piece> pieces(Piece parent, CellCut cut) {
    List<Piece> pieces = new ArrayList<>();
    Map<Set<Integer>, int[]> unpaired = new HashMap<>();
    Element whole = parent.element;
    for (ChildCells.Child child : cut.children(whole)) {
      Element element =
          new Element(
              child.shape(),
              whole.order(),
              whole.map(child.nodes(whole.shape(), whole.order())),
              Arrays.stream(child.weights()).mapToInt(weights -> vertex(whole, weights)).toArray(),
              whole.tag());
      HangingFaces.Side[] sides = new HangingFaces.Side[child.parentSides().length];
      for (int s = 0; s < sides.length; s++) {
        if (child.parentSides()[s] >= 0) {
          sides[s] = element.hasArea(s) ? inherited(parent, child, s) : HangingFaces.Side.EMPTY;
          continue;
        }
        int[] vertices = element.sideVertices(s);
        Set<Integer> key = Arrays.stream(vertices).boxed().collect(Collectors.toSet());
        int[] other = unpaired.putIfAbsent(key, new int[] {pieces.size(), s});
        if (other != null) {
          int[] theirs = pieces.get(other[0]).element.sideVertices(other[1]);
          List<HangingFaces.Side> pair =
              HangingFaces.Side.pair(sheets++, theirs, vertices, null, null);
          pieces.get(other[0]).sides[other[1]] = pair.get(0);
          sides[s] = pair.get(1);
        }
      }
      pieces.add(
          new Piece(
              element,
              parent.groups,
              sides,
              parent.depth + (cut.style() == CellCut.Style.HALVE ? 1 : 0),
              parent.halvings + (cut.style() == CellCut.Style.PEEL ? 2 : 1),
              parent.origin));
    }
    return pieces;
  }

  private int vertex(Element whole, double[] weights) {
    // A vertex that a collapsed element repeats has the sum of its weights.
    Map<Integer, Integer> shares = new TreeMap<>();
    for (int w = 0; w < weights.length; w++) {
      if (weights[w] > 0) {
        shares.merge(whole.vertices[w], (int) (4096 * weights[w]), Integer::sum);
      }
    }
    List<Integer> blend =
        shares.entrySet().stream()
            .flatMap(share -> Stream.of(share.getKey(), share.getValue()))
            .toList();
    return blend.size() == 2
        ? blend.get(0)
        : vertexNumbers.computeIfAbsent(blend, key -> rootVertices + vertexNumbers.size());
  }

  private static HangingFaces.Side inherited(Piece parent, ChildCells.Child child, int side) {
    HangingFaces.Side larger = parent.sides[child.parentSides()[side]];
    int[] around = parent.element.shape().sides()[child.parentSides()[side]];
    int[] own = child.shape().sides()[side];
    double[][] corners = Points.zeros(own.length, larger.corners()[0].length);
    for (int v = 0; v < own.length; v++) {
      for (int k = 0; k < around.length; k++) {
        Points.add(corners[v], child.weights()[own[v]][around[k]], larger.corners()[k], 0);
      }
    }
    return new HangingFaces.Side(larger.sheet(), larger.front(), corners, larger.original());
  }

  private Mesh connect() {
    List<List<Face>> faces =
        HangingFaces.faces(
            leaves.stream().map(Piece::element).toList(),
            leaves.stream().map(Piece::sides).toList(),
            rootVertices + vertexNumbers.size());
    List<Cell.Parts> cells = new ArrayList<>();
    for (Piece leaf : leaves) {
      cells.add(new Cell.Parts(List.of(leaf.element), leaf.groups, faces.get(cells.size())));
    }
    return root.withCells(cells);
  }
}
