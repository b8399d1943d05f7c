package org.qtdg.output.picture;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.qtdg.base.Workers;
import org.qtdg.dg.Solution;
import org.qtdg.mesh.Cell;
import org.qtdg.mesh.Element;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Mesh;
import org.qtdg.mesh.reference.Lattice;
import org.qtdg.mesh.reference.Shape;

/** A 3D solution sampled on each element's {@link Tessellation}, for pictures and the viewer. */
public final class TessellatedSolution {
  /** A point takes 8 bytes before compression, so this keeps the samples to 4 MB of the page. */
  private static final int MOST_POINTS = 500_000;

  private static final int FINEST = 6;

  /**
   * @param samples x, y, z and u, each at all points of its tessellation
   */
  record Piece(int cell, Shape shape, double[][] samples) {}

  /** A side of a piece that is in one of the {@link FaceGroups}, on the face of this number. */
  record Facet(int piece, int side, int group, int number) {}

  final Mesh mesh;
  final double[][] box;
  final Map<Shape, Tessellation> tessellations = new EnumMap<>(Shape.class);
  final List<Piece> pieces;
  final Set<Facet> facets = new LinkedHashSet<>();
  final List<String> groups;

  public TessellatedSolution(Solution solution, Workers workers) {
    this(solution, MOST_POINTS, workers);
  }

  TessellatedSolution(Solution solution, int mostPoints, Workers workers) {
    mesh = solution.mesh();
    box = mesh.ownBounds();
    Map<Element, Integer> numbers = new HashMap<>();
    Map<Shape, Integer> counts = new EnumMap<>(Shape.class);
    for (Cell cell : mesh.cells()) {
      for (Element element : cell.elements()) {
        numbers.put(element, numbers.size());
        counts.merge(element.shape(), 1, Integer::sum);
      }
    }
    int parts =
        IntStream.rangeClosed(2, Math.min(FINEST, solution.method().degree() + 2))
            .filter(n -> pointCount(counts, n) <= mostPoints)
            .max()
            .orElse(1);
    counts.keySet().forEach(shape -> tessellations.put(shape, Tessellation.of(shape, parts)));
    Piece[] sampled = new Piece[numbers.size()];
    workers.forEach(
        mesh.cells().size(),
        cell -> {
          for (Element element : mesh.cell(cell).elements()) {
            double[][] x = element.map(tessellation(element.shape()).points());
            sampled[requireNonNull(numbers.get(element))] =
                new Piece(
                    cell,
                    element.shape(),
                    new double[][] {x[0], x[1], x[2], solution.values(cell, x)});
          }
        });
    pieces = List.of(sampled);
    FaceGroups named = FaceGroups.of(solution.problem());
    groups = named.names();
    for (int k = 0; k < groups.size(); k++) {
      for (Face face : named.faces().get(k)) {
        facets.add(
            new Facet(
                requireNonNull(numbers.get(face.element())),
                face.side(),
                k,
                face.label().entity()));
      }
    }
  }

  /** The points of all pieces, one piece after another. */
  PicturePoints points() {
    List<PicturePoints.InCell> inCells = new ArrayList<>();
    int count = 0;
    for (Piece piece : pieces) {
      int[] numbers = IntStream.range(count, count + piece.samples[0].length).toArray();
      inCells.add(new PicturePoints.InCell(piece.cell, Arrays.copyOf(piece.samples, 3), numbers));
      count += numbers.length;
    }
    return new PicturePoints(count, inCells);
  }

  Tessellation tessellation(Shape shape) {
    return requireNonNull(tessellations.get(shape));
  }

  private static long pointCount(Map<Shape, Integer> counts, int parts) {
    return counts.entrySet().stream()
        .mapToLong(count -> (long) count.getValue() * Lattice.of(count.getKey(), parts).size())
        .sum();
  }
}
