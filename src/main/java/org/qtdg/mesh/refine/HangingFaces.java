package org.qtdg.mesh.refine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qtdg.geometry.Points;
import org.qtdg.mesh.Element;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.FacePortion;
import org.qtdg.mesh.Label;
import org.qtdg.mesh.topology.FaceChart;
import org.qtdg.mesh.topology.SideTable;

/**
 * Finds the faces of a refined mesh. A sheet is a face of the unrefined mesh, or a cut made since.
 * Each side of a piece lies on one, as a convex region in the sheet's own coordinates. So two
 * pieces share a face wherever their regions overlap, however differently they were cut.
 */
final class HangingFaces {
  /** An overlap below this share of the smaller side is rounding error of the clipping. */
  private static final double SLIVER = 1e-7;

  /**
   * Where a side of a piece lies.
   *
   * @param corners as {@code [vertex][axis]}
   * @param original the face of the unrefined mesh, if the sheet is one
   */
  record Side(int sheet, boolean front, double[][] corners, @Nullable Face original) {
    /** A side of a collapsed element that has no area, and so no face. */
    static final Side EMPTY = new Side(-1, false, new double[0][], null);

    boolean isEmpty() {
      return sheet < 0;
    }

    /** The two sides that cover a whole new sheet, given the numbers of their vertices. */
    static List<Side> pair(
        int sheet, int[] front, int[] back, @Nullable Face first, @Nullable Face second) {
      List<Integer> order = Arrays.stream(front).distinct().boxed().toList();
      double[][] chart =
          List.of(
                  new double[][] {{}},
                  new double[][] {{0}, {1}},
                  new double[][] {{0, 0}, {1, 0}, {0, 1}},
                  new double[][] {{0, 0}, {1, 0}, {1, 1}, {0, 1}})
              .get(order.size() - 1);
      Function<int[], double[][]> corners =
          vertices ->
              Arrays.stream(vertices)
                  .mapToObj(vertex -> chart[order.indexOf(vertex)])
                  .toArray(double[][]::new);
      return List.of(
          new Side(sheet, true, corners.apply(front), first),
          new Side(sheet, false, corners.apply(back), second));
    }
  }

  private record PlacedFace(Face face, Side side, double[][] bounds) {}

  private final List<List<Face>> faces = new ArrayList<>();

  private HangingFaces() {}

  /** The faces of each piece, given its element and its sides. */
  static List<List<Face>> faces(List<Element> elements, List<Side[]> sides, int vertexBound) {
    HangingFaces sheets = new HangingFaces();
    SideTable table = new SideTable(vertexBound);
    BitSet done = new BitSet();
    IntFunction<Face> face =
        number ->
            face(
                number / 8,
                elements.get(number / 8),
                number % 8,
                sides.get(number / 8)[number % 8].original);
    for (int i = 0; i < elements.size(); i++) {
      sheets.faces.add(new ArrayList<>());
      // Most sides are conforming: another side has the same vertices.
      for (int s = 0; s < sides.get(i).length; s++) {
        if (sides.get(i)[s].isEmpty()) {
          done.set(8 * i + s);
          continue;
        }
        int same = table.putIfAbsent(Face.distinct(elements.get(i).sideVertices(s)), 8 * i + s);
        if (same >= 0) {
          sheets.link(face.apply(8 * i + s), face.apply(same));
          done.set(same);
          done.set(8 * i + s);
        }
      }
    }
    Map<Integer, List<PlacedFace>> open = new TreeMap<>();
    for (int i = 0; i < elements.size(); i++) {
      for (int s = 0; s < sides.get(i).length; s++) {
        Side side = sides.get(i)[s];
        if (side.original != null && side.original.isBoundary()) {
          sheets.faces.get(i).add(face.apply(8 * i + s));
        } else if (!done.get(8 * i + s)) {
          open.computeIfAbsent(side.sheet, key -> new ArrayList<>())
              .add(
                  new PlacedFace(
                      face.apply(8 * i + s), side, Points.bounds(Points.transpose(side.corners))));
        }
      }
    }
    for (List<PlacedFace> all : open.values()) {
      for (PlacedFace front : all) {
        for (PlacedFace back : all) {
          if (front.side.front && !back.side.front && boxesOverlap(front.bounds, back.bounds)) {
            sheets.overlap(front, back);
          }
        }
      }
    }
    return sheets.faces;
  }

  private static Face face(int cell, Element element, int side, @Nullable Face original) {
    Face face = Face.boundary(cell, element, side, Label.NONE);
    return original == null ? face : face.within(original);
  }

  private static boolean boxesOverlap(double[][] a, double[][] b) {
    return IntStream.range(0, a[0].length).allMatch(k -> a[0][k] < b[1][k] && b[0][k] < a[1][k]);
  }

  private void overlap(PlacedFace front, PlacedFace back) {
    boolean smaller = FaceChart.size(front.side.corners) <= FaceChart.size(back.side.corners);
    PlacedFace small = smaller ? front : back;
    PlacedFace large = smaller ? back : front;
    double[][] shared = FaceChart.clip(small.side.corners, large.side.corners, new ArrayList<>());
    double share = FaceChart.size(shared) / FaceChart.size(small.side.corners);
    if (share > SLIVER) {
      link(
          share > 1 - SLIVER
              ? small.face
              : small.face.cut(new FacePortion(small.side.corners, FaceChart.simplices(shared))),
          large.face);
    }
  }

  private void link(Face leader, Face follower) {
    List<Face> mine = faces.get(leader.cell());
    List<Face> theirs = faces.get(follower.cell());
    mine.add(
        leader.joined(follower.cell(), theirs.size(), true, null).bent(leader.normalError(), 0));
    theirs.add(
        follower
            .joined(leader.cell(), mine.size() - 1, false, null)
            .bent(follower.normalError(), 0));
  }
}
