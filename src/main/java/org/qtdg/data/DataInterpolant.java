package org.qtdg.data;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qtdg.base.InputException;
import org.qtdg.base.Text;
import org.qtdg.expr.Range;
import org.qtdg.field.Input;
import org.qtdg.geometry.Points;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Mesh;

/** Interpolates a field from a file in a mesh's cells. It need cover only the points used. */
public final class DataInterpolant {
  /**
   * A point moves this share of the way to its cell's centre, to decide on which side of a jump it
   * is. The share is well above the rounding of coordinates in single precision.
   */
  private static final double INWARDS = 1e-4;

  /**
   * The step of a difference quotient, as a share of a cell of data: small, but far above rounding.
   */
  private static final double STEP = 1e-6;

  /** A thread's last located points, which each component and gradient asks for in turn. */
  private record Located(int cell, double[][] x, CellLocation[] locations) {}

  private final DataField field;
  private final Mesh mesh;
  private final boolean[] flatAxes = new boolean[3];
  private final double slack;
  private final Map<Long, Located> latest = new ConcurrentHashMap<>();

  DataInterpolant(DataField field, Mesh mesh) {
    this.field = field;
    this.mesh = mesh;
    for (int k = 0; k < 3; k++) {
      flatAxes[k] = Vectors.largest(Points.column(mesh.embedding().axes(), k)) == 0;
    }
    slack = mesh.boundaryFaces().stream().mapToDouble(Face::wallDistance).max().orElse(0);
  }

  /** An input for each component. */
  public List<Input> inputs() {
    return IntStream.range(0, field.inputs())
        .<Input>mapToObj(
            k -> k < field.view.components() ? new Component(k) : new Input.Constant(0))
        .toList();
  }

  /**
   * The values {@code [component][point]}, if the data reach all the points. A tensor has all nine
   * entries.
   */
  public Optional<double[][]> values(int cell, double[][] x) {
    @Nullable CellLocation[] locations = find(cell, x);
    double[][] values = new double[field.inputs()][locations.length];
    for (int q = 0; q < locations.length; q++) {
      CellLocation location = locations[q];
      if (location == null) {
        return Optional.empty();
      }
      for (int k = 0; k < field.view.components(); k++) {
        values[k][q] = location.value(k);
      }
    }
    List<Integer> entries = field.tensorEntries();
    int n = entries.size() == 4 ? 2 : 3;
    return Optional.of(
        entries.isEmpty()
            ? values
            : IntStream.range(0, 9)
                .mapToObj(
                    k ->
                        k / 3 < n && k % 3 < n
                            ? values[entries.get(n * (k / 3) + k % 3)]
                            : new double[locations.length])
                .toArray(double[][]::new));
  }

  private @Nullable CellLocation[] find(int cell, double[][] x) {
    DataLocator locator = new DataLocator(field, flatAxes, slack);
    double[][] points = locator.project(mesh.embedding().toUser(x));
    double[] centre =
        field.discontinuous
            ? Points.column(
                locator.project(mesh.embedding().toUser(Points.single(mesh.cell(cell).centre()))),
                0)
            : new double[0];
    @Nullable CellLocation[] locations = new CellLocation[x[0].length];
    for (int q = 0; q < locations.length; q++) {
      double[] point = Points.column(points, q);
      locations[q] =
          field.discontinuous
              ? locator.find(point, Points.plus(point, INWARDS, Points.plus(centre, -1, point)))
              : locator.find(point);
    }
    return locations;
  }

  private CellLocation[] require(int cell, double[][] x) {
    long thread = Thread.currentThread().getId();
    Located found = latest.get(thread);
    if (found == null || found.cell != cell || !Arrays.deepEquals(found.x, x)) {
      @Nullable CellLocation[] some = find(cell, x);
      CellLocation[] locations = new CellLocation[some.length];
      for (int q = 0; q < locations.length; q++) {
        CellLocation location = some[q];
        if (location == null) {
          throw missing(x, q);
        }
        locations[q] = location;
      }
      found =
          new Located(
              cell, Arrays.stream(x).map(double[]::clone).toArray(double[][]::new), locations);
      latest.put(thread, found);
    }
    return found.locations;
  }

  private InputException missing(double[][] x, int q) {
    double[][] own = mesh.bounds();
    double[][] user = mesh.embedding().toUser(x);
    double[] point = Points.column(user, q);
    double[] projected = Points.column(new DataLocator(field, flatAxes, slack).project(user), q);
    // A point within the data's box is in a gap, and units are not the cause.
    boolean within =
        IntStream.range(0, 3)
            .allMatch(k -> projected[k] >= field.box[0][k] && projected[k] <= field.box[1][k]);
    String extents =
        within
            ? "That point lies in a gap of the data, or beyond their outermost points. Fill in or"
            : "The data span %s to %s, and the mesh %s to %s. Give 'scale' if their units differ,"
                .formatted(
                    Text.point(field.box[0]),
                    Text.point(field.box[1]),
                    Text.point(own[0]),
                    Text.point(own[1]));
    return field.place.mistake(
        field.file
            + " does not reach "
            + mesh.embedding().describe(x, q)
            + ". "
            + field.gaps.near(point).map(gap -> gap + " ").orElse("")
            + extents
            + " extend the data, or use them only in the regions that they cover. With outside = \"nearest\", the nearest value holds beyond them and in their gaps.");
  }

  private final class Component implements Input {
    private final int component;

    Component(int component) {
      this.component = component;
    }

    @Override
    public double[] values(int cell, double[][] x) {
      CellLocation[] locations = require(cell, x);
      double[] values = new double[locations.length];
      for (int q = 0; q < values.length; q++) {
        values[q] = locations[q].value(component);
        if (!Double.isFinite(values[q])) {
          throw field.place.mistake(
              field.file
                  + " has "
                  + values[q]
                  + " near "
                  + mesh.embedding().describe(x, q)
                  + ". Give it finite values there.");
        }
      }
      return values;
    }

    @Override
    public double[][] gradient(int cell, double[][] x) {
      CellLocation[] locations = require(cell, x);
      double[][] gradient = Points.zeros(x.length, locations.length);
      for (int q = 0; q < locations.length; q++) {
        CellLocation location = locations[q];
        double[] user =
            field.extended && location.distance() > STEP * location.cell().size()
                ? gradientOutside(location.cell(), Points.column(x, q))
                : location.gradient(component);
        for (int k = 0; k < x.length; k++) {
          // A cell that is collapsed to an edge has no slope there.
          double slope = Points.dot(mesh.embedding().axes()[k], user);
          gradient[k][q] = Double.isFinite(slope) ? slope : 0;
        }
      }
      return gradient;
    }

    /** Beyond the data, the value changes only as the nearest point slides along their edge. */
    private double[] gradientOutside(DataCell nearest, double[] own) {
      DataLocator locator = new DataLocator(field, flatAxes, slack);
      ToDoubleFunction<double[]> value =
          x ->
              nearest
                  .nearest(
                      Points.column(locator.project(mesh.embedding().toUser(Points.single(x))), 0))
                  .value(component);
      double step = STEP * nearest.size();
      double here = value.applyAsDouble(own);
      double[] slopes = new double[own.length];
      Arrays.setAll(
          slopes,
          k ->
              (value.applyAsDouble(Points.plus(own, step, Points.identity(own.length)[k])) - here)
                  / step);
      return Simplices.blend(mesh.embedding().axes(), slopes);
    }

    @Override
    public Range range(int cell, double[][] corners) {
      return RangeSampler.range(
          corners, x -> find(cell, x), component, new DataLocator(field, flatAxes, slack));
    }

    @Override
    public boolean jumps() {
      return field.view.starts().length > 0
          && field.view.values().length == field.view.starts().length * field.view.components();
    }
  }
}
