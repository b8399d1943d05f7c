package org.qtdg.mesh.refine;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.qtdg.geometry.Frame;
import org.qtdg.geometry.Points;
import org.qtdg.geometry.Quadrature;
import org.qtdg.mesh.Cell;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Mesh;

/**
 * Merges cells into compact, connected polytopes, by bisecting each connected piece of each region
 * across its longest axis. Polytopes get about equal numbers of cells, so a graded mesh stays
 * graded.
 */
public final class Agglomeration {
  /**
   * A cut costs its measure times 1 + IMBALANCE d^2, where d is how far off balance it is. This
   * mild penalty, 16% at the greatest d, was chosen by judgement.
   */
  private static final double IMBALANCE = 4;

  private final Mesh fine;
  private final double[][] centres;

  /** Cells are connected only to neighbours of the same colour. */
  private final int[] colour;

  private final double[] key;
  private final double[][] measures;
  private int colours;
  private final List<int[]> polytopes = new ArrayList<>();

  private Agglomeration(Mesh fine) {
    this.fine = fine;
    centres = fine.centres();
    colour = new int[fine.cellCount()];
    key = new double[colour.length];
    measures =
        fine.cells().stream()
            .map(
                cell ->
                    cell.faces().stream().mapToDouble(face -> face.middle().measure()).toArray())
            .toArray(double[][]::new);
  }

  /** Makes about {@code count} polytopes, and at least one for each connected part of a region. */
  public static Mesh of(Mesh fine, int count) {
    return new Agglomeration(fine).merge(count);
  }

  private Mesh merge(int count) {
    Arrays.setAll(colour, i -> fine.region(i) + 1);
    colours = fine.regions().size();
    for (int[] piece : pieces(IntStream.range(0, colour.length).toArray())) {
      divide(piece, (int) Math.round((double) count * piece.length / colour.length));
    }
    return connect();
  }

  private void divide(int[] cells, int count) {
    if (count <= 1 || cells.length == 1) {
      polytopes.add(cells);
      return;
    }
    double[] axis = longestAxis(cells);
    for (int cell : cells) {
      key[cell] = Points.dot(axis, Points.column(centres, cell));
    }
    int[] sorted =
        Arrays.stream(cells)
            .boxed()
            .sorted(Comparator.comparingDouble(cell -> key[cell]))
            .mapToInt(cell -> cell)
            .toArray();
    int middle = shortestCut(sorted, Math.floor(count / 2.0) / count);
    // A plane may cut off islands. Each side keeps its largest piece, and the rest joins the first.
    int[] first = largestPiece(Arrays.copyOf(sorted, middle));
    int[] second = largestPiece(without(cells, first));
    first = without(cells, second);
    int share =
        (int)
            Math.max(
                1, Math.min(count - 1, Math.round((double) count * first.length / cells.length)));
    divide(first, share);
    divide(second, count - share);
  }

  /**
   * Where to split cells that are sorted along an axis: near the given share, where the cut is
   * short. It then runs through holes, which a polytope that wrapped around them would hardly
   * notice.
   */
  private int shortestCut(int[] cells, double share) {
    int mark = paint(cells);
    IntStream.range(0, cells.length).forEach(rank -> key[cells[rank]] = rank);
    int best = 1;
    double least = Double.POSITIVE_INFINITY;
    double cut = 0;
    for (int rank = 1; rank < cells.length; rank++) {
      int cell = cells[rank - 1];
      for (int k = 0; k < measures[cell].length; k++) {
        int other = fine.neighbour(cell, k);
        if (other >= 0 && colour[other] == mark) {
          cut += key[other] < rank ? -measures[cell][k] : measures[cell][k];
        }
      }
      double imbalance = Math.abs((double) rank / cells.length - share);
      double cost = cut * (1 + IMBALANCE * imbalance * imbalance);
      if (cost < least && imbalance <= Math.max(0.2, 0.5 / cells.length)) {
        least = cost;
        best = rank;
      }
    }
    return best;
  }

  private double[] longestAxis(int[] cells) {
    double[] ones = new double[cells.length];
    Arrays.fill(ones, 1);
    return Frame.longestAxis(new Quadrature(Points.select(centres, cells), ones, new double[0][]));
  }

  private int[] without(int[] cells, int[] some) {
    int mark = paint(some);
    return Arrays.stream(cells).filter(cell -> colour[cell] != mark).toArray();
  }

  private int paint(int[] cells) {
    colours++;
    for (int cell : cells) {
      colour[cell] = colours;
    }
    return colours;
  }

  private int[] largestPiece(int[] cells) {
    paint(cells);
    return Collections.max(pieces(cells), Comparator.comparingInt(piece -> piece.length));
  }

  /** The connected pieces of one colour among these cells. Each is given a new colour. */
  private List<int[]> pieces(int[] cells) {
    int known = colours;
    List<int[]> pieces = new ArrayList<>();
    int[] queue = new int[cells.length];
    for (int seed : cells) {
      int old = colour[seed];
      if (old <= known) {
        colour[seed] = ++colours;
        queue[0] = seed;
        int size = 1;
        for (int next = 0; next < size; next++) {
          int cell = queue[next];
          for (int k = 0; k < fine.faceCount(cell); k++) {
            int other = fine.neighbour(cell, k);
            // An interface must lie between polytopes, for u may jump there.
            if (other >= 0
                && colour[other] == old
                && fine.face(cell, k).label().groups().isEmpty()) {
              colour[other] = colours;
              queue[size++] = other;
            }
          }
        }
        pieces.add(Arrays.copyOf(queue, size));
      }
    }
    return pieces;
  }

  /** Builds the mesh. Faces inside a polytope are dropped, unless a group needs them. */
  private Mesh connect() {
    int[] owner = new int[colour.length];
    for (int p = 0; p < polytopes.size(); p++) {
      for (int cell : polytopes.get(p)) {
        owner[cell] = p;
      }
    }
    List<List<Face>> kept = new ArrayList<>();
    Map<Face, Integer> position = new HashMap<>();
    for (int[] cells : polytopes) {
      List<Face> faces =
          Arrays.stream(cells)
              .mapToObj(fine::cell)
              .flatMap(cell -> cell.faces().stream())
              .filter(
                  face ->
                      face.isBoundary()
                          || owner[face.neighbour()] != owner[face.cell()]
                          || !face.label().groups().isEmpty())
              .toList();
      IntStream.range(0, faces.size()).forEach(k -> position.put(faces.get(k), k));
      kept.add(faces);
    }
    List<Cell.Parts> cells = new ArrayList<>();
    for (int[] members : polytopes) {
      List<Face> faces = new ArrayList<>();
      for (Face face : kept.get(cells.size())) {
        Face moved = face.in(cells.size());
        if (!face.isBoundary()) {
          int twin = requireNonNull(position.get(fine.twin(face)));
          moved = moved.joined(owner[face.neighbour()], twin, face.leads(), null);
        }
        faces.add(moved);
      }
      cells.add(
          new Cell.Parts(
              Arrays.stream(members).mapToObj(cell -> fine.cell(cell).elements().get(0)).toList(),
              fine.groups(members[0]),
              faces));
    }
    return fine.withCells(cells);
  }
}
