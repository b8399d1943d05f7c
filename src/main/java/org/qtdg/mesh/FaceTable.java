package org.qtdg.mesh;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The faces of a mesh's cells, in flat arrays. A face that only joins two cells takes no object.
 * The few that say more (labelled, periodic, glued, on a curved wall or of a polytope) are stored
 * as they are. A table is filled before a mesh gets it, and never changed afterwards.
 */
public final class FaceTable {
  final CellTable cells;

  /** Face k of a cell has the index {@code first[cell] + k} in the other arrays. */
  private final int[] first;

  private final int[] neighbours;
  private final byte[] twins;
  private final byte[] sides;
  private final boolean[] leads;
  private final @Nullable Face[] stored;
  private volatile @Nullable Lists lists;

  /** Cached results. The key of the bounds is true for the user's axes. */
  record Lists(
      List<Face> boundary,
      List<Face> outline,
      List<Face> labelled,
      List<Face> measured,
      List<Face> samples,
      Map<Boolean, double[][]> bounds) {}

  /** At first, face k of each cell is side k of its element, and lies on the boundary. */
  public FaceTable(CellTable cells, IntUnaryOperator faceCount) {
    this.cells = cells;
    first = new int[cells.region.length + 1];
    for (int cell = 0; cell < cells.region.length; cell++) {
      first[cell + 1] = Math.addExact(first[cell], faceCount.applyAsInt(cell));
    }
    neighbours = new int[first[first.length - 1]];
    twins = new byte[neighbours.length];
    sides = new byte[neighbours.length];
    leads = new boolean[neighbours.length];
    stored = new Face[neighbours.length];
    Arrays.fill(neighbours, -1);
    Arrays.fill(twins, (byte) -1);
    Arrays.fill(leads, true);
    for (int cell = 0; cell < cells.region.length; cell++) {
      for (int i = first[cell]; i < first[cell + 1]; i++) {
        sides[i] = (byte) (i - first[cell]);
      }
    }
  }

  /** A copy, to be changed. */
  FaceTable(FaceTable other) {
    cells = other.cells;
    first = other.first;
    neighbours = other.neighbours.clone();
    twins = other.twins.clone();
    sides = other.sides.clone();
    leads = other.leads.clone();
    stored = other.stored.clone();
  }

  /** Makes twins of two faces that are not stored. The first leads. */
  public void join(int cell, int k, int other, int otherK) {
    neighbours[first[cell] + k] = other;
    twins[first[cell] + k] = (byte) otherK;
    neighbours[first[other] + otherK] = cell;
    twins[first[other] + otherK] = (byte) k;
    leads[first[other] + otherK] = false;
  }

  /** Sets face k of the face's cell. */
  public void set(int k, Face face) {
    int i = first[face.cell()] + k;
    neighbours[i] = face.neighbour();
    twins[i] = (byte) face.twin();
    sides[i] = (byte) face.side();
    leads[i] = face.leads();
    stored[i] =
        face.isPlain() && twins[i] == face.twin() && cells.elementCount(face.cell()) == 1
            ? null
            : face;
    lists = null;
  }

  int count(int cell) {
    return first[cell + 1] - first[cell];
  }

  /** The cell beyond face k of a cell, or -1. */
  public int neighbour(int cell, int k) {
    return neighbours[first[cell] + k];
  }

  int twin(int cell, int k) {
    Face face = stored[first[cell] + k];
    return face == null ? twins[first[cell] + k] : face.twin();
  }

  boolean leads(int cell, int k) {
    return leads[first[cell] + k];
  }

  /** Face k of a cell. */
  public Face get(int cell, int k) {
    Face face = stored[first[cell] + k];
    return face != null ? face : get(cell, k, cells.elements(cell).get(0));
  }

  /** The same, given the cell's first element, so that its faces can share it. */
  Face get(int cell, int k, Element element) {
    int i = first[cell] + k;
    Face face = stored[i];
    return face != null
        ? face
        : new Face(
            cell,
            element,
            sides[i],
            Label.NONE,
            neighbours[i],
            twins[i],
            leads[i],
            null,
            0,
            0,
            element.order(),
            null);
  }

  Lists lists() {
    Lists known = lists;
    if (known == null) {
      known = list();
      lists = known;
    }
    return known;
  }

  private Lists list() {
    List<Face> boundary = new ArrayList<>();
    List<Face> outline = new ArrayList<>();
    List<Face> labelled = new ArrayList<>();
    List<Face> measured = new ArrayList<>();
    for (int cell = 0, i = 0; i < neighbours.length; cell++) {
      for (; i < first[cell + 1]; i++) {
        if (neighbours[i] < 0 || stored[i] != null) {
          Face face = get(cell, i - first[cell]);
          boolean grouped = !face.label().groups().isEmpty();
          addIf(face.isBoundary(), face, boundary);
          addIf(face.isOutline(), face, outline);
          addIf(grouped, face, labelled);
          addIf(face.isOutline() || (grouped && face.leads()), face, measured);
        }
      }
    }
    return new Lists(
        List.copyOf(boundary),
        List.copyOf(outline),
        List.copyOf(labelled),
        List.copyOf(measured),
        samples(outline),
        new ConcurrentHashMap<>());
  }

  private List<Face> samples(List<Face> faces) {
    IdentityHashMap<Label, BitSet> seen = new IdentityHashMap<>();
    List<Face> samples = new ArrayList<>();
    for (Face face : faces) {
      BitSet regions = seen.computeIfAbsent(face.label(), label -> new BitSet());
      if (!regions.get(cells.region[face.cell()])) {
        regions.set(cells.region[face.cell()]);
        samples.add(face);
      }
    }
    return List.copyOf(samples);
  }

  private static void addIf(boolean condition, Face face, List<Face> list) {
    if (condition) {
      list.add(face);
    }
  }
}
