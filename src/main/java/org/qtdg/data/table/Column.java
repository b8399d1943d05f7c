package org.qtdg.data.table;

import java.util.Arrays;
import java.util.Optional;
import org.qtdg.base.InputException;

/**
 * One column of a table.
 *
 * @param name its title without the unit, or more if others would have the same name
 * @param title as it is written; empty if it has none
 * @param axis the coordinate that it gives, or -1
 * @param numeric whether it holds numbers, or is meant to, and not labels
 * @param values with NaN where it has no number
 * @param error on its first cell that cannot be read, which matters only if the column is used
 * @param remark on how its numbers were read
 */
public record Column(
    String name,
    String title,
    int axis,
    boolean numeric,
    double[] values,
    Optional<InputException> error,
    Optional<String> remark) {
  /** The column for a component that a table does not list. */
  public static Column zeros(int rows) {
    return new Column("", "", -1, false, new double[rows], Optional.empty(), Optional.empty());
  }

  /** The values, if every cell could be read. */
  public double[] checked() {
    if (error.isPresent()) {
      throw error.get();
    }
    return values;
  }

  Column first(int rows) {
    return new Column(name, title, axis, numeric, Arrays.copyOf(values, rows), error, remark);
  }
}
