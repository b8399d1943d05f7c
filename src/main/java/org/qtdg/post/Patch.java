package org.qtdg.post;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Group;
import org.qtdg.mesh.Mesh;

/**
 * A cell or one of its faces, with the range of a function's samples on it.
 *
 * @param face null for the whole cell
 * @param boundaries the groups of faces that it counts in
 */
public record Patch(
    int cell, @Nullable Face face, List<String> boundaries, double low, double high) {
  /** The cell of one lane of interleaved samples. */
  public static Patch ofCell(int cell, double[] values, int lane, int lanes) {
    return new Patch(cell, null, List.of(), Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY)
        .including(values, lane, lanes);
  }

  public static Patch ofFace(Face face, List<String> boundaries, double... values) {
    return new Patch(
            face.cell(), face, boundaries, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY)
        .including(values);
  }

  /** This patch with more samples. */
  public Patch including(double... values) {
    return including(values, 0, 1);
  }

  private Patch including(double[] values, int first, int step) {
    double least = low;
    double greatest = high;
    for (int q = first; q < values.length; q += step) {
      least = values[q] < least ? values[q] : least;
      greatest = values[q] > greatest ? values[q] : greatest;
    }
    return new Patch(cell, face, boundaries, least, greatest);
  }

  /** The greatest sample of the function times a sign. */
  public double top(int sign) {
    return sign > 0 ? high : -low;
  }

  public double spread() {
    return high - low;
  }

  /** The maxima that it counts in for a sign of 1, and the minima for -1. */
  public List<Figure> figures(Mesh mesh, int sign) {
    List<Figure> figures = new ArrayList<>(List.of(sign > 0 ? Figure.MAX : Figure.MIN));
    for (String name : Group.names(mesh.groups(cell))) {
      figures.add((sign > 0 ? Figure.Kind.REGION_MAX : Figure.Kind.REGION_MIN).of(name));
    }
    for (String name : boundaries) {
      figures.add((sign > 0 ? Figure.Kind.BOUNDARY_MAX : Figure.Kind.BOUNDARY_MIN).of(name));
    }
    return figures;
  }
}
