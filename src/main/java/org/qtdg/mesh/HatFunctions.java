package org.qtdg.mesh;

import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.qtdg.geometry.Points;
import org.qtdg.mesh.reference.ReferencePoints;

/**
 * The continuous functions of first order, one for each vertex, which span the solver's coarse
 * space. Each region has its own, so that they can jump where K does. A polytope has linear
 * functions to itself.
 */
public final class HatFunctions {
  /**
   * A cell's functions at enough points to fit polynomials of this degree to them.
   *
   * @param values as {@code [function][point]}
   */
  public record Samples(int degree, double[][] x, double[][] values) {}

  private final Mesh mesh;
  private final int[][] numbers;
  private int count;

  public HatFunctions(Mesh mesh) {
    this.mesh = mesh;
    numbers = new int[mesh.cells().size()][];
    Map<List<Group>, Integer> regions = new HashMap<>();
    IdentityHashMap<List<Group>, Integer> known = new IdentityHashMap<>();
    // Most vertices belong to one region alone; the map holds the rest.
    int vertices = mesh.vertexBound();
    int[] first = new int[vertices];
    int[] owner = new int[vertices];
    Map<Long, Integer> others = new HashMap<>();
    for (int i = 0; i < numbers.length; i++) {
      Cell cell = mesh.cell(i);
      int region =
          known.computeIfAbsent(
              cell.groups(), groups -> regions.computeIfAbsent(groups, key -> regions.size() + 1));
      numbers[i] =
          cell.elements().size() > 1
              ? new int[mesh.dimension() + 1]
              : cell.elements().get(0).vertices.clone();
      for (int k = 0; k < numbers[i].length; k++) {
        int v = numbers[i][k];
        if (cell.elements().size() > 1) {
          numbers[i][k] = count++;
        } else if (owner[v] == 0 || owner[v] == region) {
          first[v] = owner[v] == 0 ? count++ : first[v];
          owner[v] = region;
          numbers[i][k] = first[v];
        } else {
          numbers[i][k] = others.computeIfAbsent((long) region * vertices + v, key -> count++);
        }
      }
    }
  }

  public int count() {
    return count;
  }

  /** For each cell, the functions that do not vanish on it. */
  public int[][] numbers() {
    return numbers;
  }

  public Samples sample(int index, int greatestDegree) {
    Cell cell = mesh.cell(index);
    Element element = cell.elements().get(0);
    if (cell.elements().size() > 1) {
      return linear(
          cell.centre(), Points.distance(element.centre(), cell.centre()) + element.diameter());
    }
    int degree = Math.min(greatestDegree, element.shape().sums().length);
    ReferencePoints points =
        ReferencePoints.lattice(element.shape(), ReferencePoints.INSIDE, degree);
    return new Samples(degree, element.map(points), points.table(1)[0]);
  }

  /** The barycentric coordinates of a simplex of about the cell's size. */
  private static Samples linear(double[] centre, double size) {
    int d = centre.length;
    double[][] x = new double[d][d + 1];
    for (int k = 0; k < d; k++) {
      Arrays.fill(x[k], centre[k] - size / 2);
      x[k][k + 1] += 2 * size;
    }
    return new Samples(1, x, Points.identity(d + 1));
  }
}
