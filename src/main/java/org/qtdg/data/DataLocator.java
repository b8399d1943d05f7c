package org.qtdg.data;

import org.jspecify.annotations.Nullable;
import org.qtdg.geometry.Points;

/** Locates points in a field's cells. It tries the cell of the previous point first. */
final class DataLocator {
  /** Tolerances in reference coordinates: for rounding, and for a point on a shared side. */
  private static final double ROUNDING = 1e-10;

  private static final double ON_A_SIDE = 1e-7;

  /**
   * A point may be outside the data by about half the nearest cell, but by no more than 3% of the
   * data's size. Both are judgements: they admit a faceted wall, but not data in a wrong unit.
   */
  private static final double MAX_CELL_GAP = 0.51;

  private static final double MAX_GAP = 0.03;

  private final DataField field;
  private final boolean[] flatAxes;
  private final double slack;
  private final double size;
  private @Nullable DataCell last;

  /** The points do not vary along {@code flatAxes}, and may be {@code slack} off the shape. */
  DataLocator(DataField field, boolean[] flatAxes, double slack) {
    this.field = field;
    this.flatAxes = flatAxes;
    size = length(Points.plus(field.box[1], -1, field.box[0]));
    this.slack = Math.min(slack, MAX_GAP * size);
  }

  /** The length of a vector, without its components along the flat axes. */
  double length(double[] vector) {
    double square = 0;
    for (int k = 0; k < 3; k++) {
      square += flatAxes[k] ? 0 : vector[k] * vector[k];
    }
    return Math.sqrt(square);
  }

  /** Projects points {@code [axis][point]} onto the data's line, plane or thin slab. */
  double[][] project(double[][] user) {
    double[][] x =
        field.subspace.map(subspace -> subspace.toUser(subspace.toOwn(user))).orElse(user);
    for (int k = 0; k < 3; k++) {
      for (int q = 0; flatAxes[k] && field.thin[k] && q < x[k].length; q++) {
        x[k][q] = Math.max(field.box[0][k], Math.min(field.box[1][k], x[k][q]));
      }
    }
    return x;
  }

  /** Locates a point. If it is between cells, the one that holds {@code beside} is taken. */
  @Nullable CellLocation find(double[] point, double[] beside) {
    CellLocation near = find(beside);
    if (near == null || near.cell().isConstant()) {
      return near;
    }
    CellLocation same = near.cell().at(point);
    return same.isInside(ON_A_SIDE) ? same : find(point);
  }

  /** Locates a point, or returns null if the data do not reach it. */
  @Nullable CellLocation find(double[] point) {
    DataCell known = last;
    if (known != null && known.boxContains(point)) {
      CellLocation location = known.at(point);
      if (location.isInside(ROUNDING)) {
        return location;
      }
    }
    for (int index : field.near(point, 1e-13 * size)) {
      DataCell cell = new DataCell(field.view, index);
      CellLocation location = cell.mayContain(point) ? cell.at(point) : null;
      if (location != null && location.isInside(ROUNDING)) {
        last = cell;
        return location;
      }
    }
    return field.extended ? field.nearest(point) : findNearest(point);
  }

  private @Nullable CellLocation findNearest(double[] point) {
    for (int k = 0; k < 3; k++) {
      // The term in size gives a flat axis some thickness.
      double margin = MAX_GAP * (field.box[1][k] - field.box[0][k]) + 1e-4 * size + slack;
      if (!(point[k] >= field.box[0][k] - margin && point[k] <= field.box[1][k] + margin)) {
        return null;
      }
    }
    CellLocation best = field.nearest(point);
    double most = MAX_GAP * size;
    return best != null
            && best.distance()
                <= Math.min(most, slack + MAX_CELL_GAP * length(best.cell().extent()))
        ? best
        : null;
  }
}
