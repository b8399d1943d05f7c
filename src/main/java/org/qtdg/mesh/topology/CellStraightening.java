package org.qtdg.mesh.topology;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.qtdg.geometry.Embedding;
import org.qtdg.geometry.Points;
import org.qtdg.mesh.Element;
import org.qtdg.mesh.MeshFile;
import org.qtdg.mesh.MeshFile.Entry;
import org.qtdg.mesh.reference.ReferencePoints;

/**
 * Moves high-order nodes to where a straight cell would have them. That makes nearly straight cells
 * cheap, and tangled cells valid.
 */
public final class CellStraightening {
  /** A node this close to straight, relative to its cell, is off only by Gmsh's tolerances. */
  private static final double NEAR = 1e-8;

  /**
   * The straightened mesh.
   *
   * @param nodes as in {@link MeshFile#nodes}
   * @param tangled the cells that were straightened for being tangled
   * @param curved whether any cell is still curved
   */
  public record Result(double[][] nodes, List<Element> tangled, boolean curved) {}

  private final List<Entry> cells;
  private final Embedding embedding;
  private final double[][] x;
  private final BitSet periodic = new BitSet();

  /** The nodes that have been moved, and are not moved again. */
  private final BitSet straightened = new BitSet();

  CellStraightening(MeshFile file, List<Entry> cells, Embedding embedding) {
    this.cells = cells;
    this.embedding = embedding;
    x = Arrays.stream(file.nodes()).map(double[]::clone).toArray(double[][]::new);
    for (MeshFile.Link link : file.links()) {
      Arrays.stream(link.sources()).forEach(periodic::set);
      Arrays.stream(link.images()).forEach(periodic::set);
    }
  }

  Result run() {
    List<Entry> curved = new ArrayList<>();
    for (Entry cell : cells) {
      if (isNearlyStraight(cell)) {
        straighten(cell);
      } else {
        curved.add(cell);
      }
    }
    List<Element> untangled = new ArrayList<>();
    // Straightening a cell changes its neighbours, which may tangle in turn.
    for (List<Entry> bad = tangled(curved); !bad.isEmpty(); bad = tangled(curved)) {
      for (Entry cell : bad) {
        straighten(cell);
        untangled.add(element(cell));
      }
      if (bad.stream().anyMatch(this::hasPeriodicEdge)) {
        // The two sides of a periodic pair must keep one shape.
        curved.stream().filter(this::hasPeriodicEdge).forEach(this::straighten);
      }
      curved.removeIf(cell -> Arrays.stream(cell.nodes()).allMatch(straightened::get));
    }
    return new Result(x, List.copyOf(untangled), !curved.stream().allMatch(this::isNearlyStraight));
  }

  private boolean hasPeriodicEdge(Entry cell) {
    return Arrays.stream(cell.vertices()).filter(periodic::get).count() > 1;
  }

  private List<Entry> tangled(List<Entry> curved) {
    return curved.stream().filter(cell -> !isValid(cell)).toList();
  }

  /** Stricter than the check of a given mesh: it looks at more points, and at the orientation. */
  private boolean isValid(Entry cell) {
    Element element = element(cell);
    Element straight = MeshBuilder.unchecked(cell, embedding.toOwn(straightPositions(cell, x)));
    double noise = MeshBuilder.DEGENERATE * Math.pow(element.diameter(), cell.shape().dimension());
    int inside = ReferencePoints.INSIDE;
    return element.orientation == straight.orientation
        && element.leastDeterminant(ReferencePoints.gauss(cell.shape(), inside, cell.order() + 2))
            > noise
        && element.leastDeterminant(ReferencePoints.lattice(cell.shape(), inside, 2 * cell.order()))
            >= -MeshBuilder.FOLDED * noise;
  }

  private Element element(Entry cell) {
    return MeshBuilder.unchecked(cell, embedding.toOwn(Points.select(x, cell.nodes())));
  }

  private boolean isNearlyStraight(Entry cell) {
    double size = Points.diameter(Points.select(x, cell.vertices()));
    return isStraight(cell, x, NEAR * size, 64);
  }

  /** Whether each node is at its straight place, within a distance plus some units of rounding. */
  static boolean isStraight(Entry cell, double[][] x, double distance, int ulps) {
    double[][] positions = straightPositions(cell, x);
    for (int k = 0; k < x.length; k++) {
      double largest = 0;
      double gap = 0;
      for (int i = 0; i < cell.nodes().length; i++) {
        largest = Math.max(largest, Math.abs(positions[k][i]));
        gap = Math.max(gap, Math.abs(x[k][cell.nodes()[i]] - positions[k][i]));
      }
      if (!(gap <= distance + ulps * Math.ulp(largest))) {
        return false;
      }
    }
    return true;
  }

  private void straighten(Entry cell) {
    double[][] positions = straightPositions(cell, x);
    for (int i = 0; i < cell.nodes().length; i++) {
      int node = cell.nodes()[i];
      if (i >= cell.shape().vertexCount() && !straightened.get(node)) {
        for (int k = 0; k < x.length; k++) {
          x[k][node] = positions[k][i];
        }
      }
      straightened.set(node);
    }
  }

  /** The nodes of the straight cell. Each depends on its own edge or face, so neighbours agree. */
  private static double[][] straightPositions(Entry cell, double[][] x) {
    double[][] weights =
        ReferencePoints.lattice(cell.shape(), ReferencePoints.INSIDE, cell.order()).table(1)[0];
    int[] nodes = cell.nodes();
    double[][] positions = new double[x.length][nodes.length];
    for (int i = 0; i < nodes.length; i++) {
      int nearest = 0;
      for (int v = 1; v < weights.length; v++) {
        nearest = weights[v][i] > weights[nearest][i] ? v : nearest;
      }
      for (int k = 0; k < x.length; k++) {
        double origin = x[k][nodes[nearest]];
        double offset = 0;
        for (int v = 0; v < weights.length; v++) {
          offset += Math.abs(weights[v][i]) < 1e-12 ? 0 : weights[v][i] * (x[k][nodes[v]] - origin);
        }
        positions[k][i] = origin + offset;
      }
    }
    return positions;
  }
}
