package org.qtdg.data;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import org.qtdg.base.Text;

/** The numbers that stand for a missing value in a data file, such as -9999. */
public record NoDataMarks(List<Double> marks) {
  /** A mark may be stored in single precision, or printed with six digits. */
  private static final double ROUNDING = 2e-6;

  /**
   * Marks in common use, beside runs of nines: those of well logs, and the limits of 16-bit and
   * 32-bit integers. 999 is left out, since it is the density of water.
   */
  private static final NoDataMarks USUAL =
      new NoDataMarks(
          List.of(
              -99.0,
              -99.9,
              -99.99,
              -999.0,
              -999.9,
              -999.99,
              -999.25,
              -9999.0,
              -9999.9,
              -9999.99,
              -99999.0,
              -999999.0,
              -9999999.0,
              9999.0,
              9999.9,
              99999.0,
              -32767.0,
              -32768.0,
              32767.0,
              65535.0,
              -2147483648.0,
              2147483647.0,
              -1e20));

  /** GIS, NetCDF and MODFLOW mark gaps with numbers from this size up to the greatest float. */
  private static final double HUGE = 1e30;

  boolean matches(double value) {
    for (double mark : marks) {
      if (Math.abs(value - mark) <= ROUNDING * Math.abs(mark)) {
        return true;
      }
    }
    return false;
  }

  /** The values, with NaN in place of each mark. */
  double[] blanked(double[] values) {
    return marks.isEmpty()
        ? values
        : Arrays.stream(values).map(value -> matches(value) ? Double.NaN : value).toArray();
  }

  /**
   * The least or the greatest value, if it looks like a mark: it is a usual one, and no other value
   * comes within half of it. A huge one must be a million times the others.
   */
  static OptionalDouble likely(double[] values) {
    double[] finite = Arrays.stream(values).filter(Double::isFinite).toArray();
    return DoubleStream.of(
            Arrays.stream(finite).min().orElse(0), Arrays.stream(finite).max().orElse(0))
        .filter(
            mark ->
                Math.abs(mark) >= (1 - ROUNDING) * HUGE
                    ? Arrays.stream(finite)
                        .allMatch(v -> v == mark || Math.abs(v) < 1e-6 * Math.abs(mark))
                    : USUAL.matches(mark)
                        && Arrays.stream(finite)
                            .allMatch(v -> v == mark || Math.abs(v - mark) > Math.abs(mark) / 2))
        .findFirst();
  }

  /** A mark as the user would type it. */
  static String text(double mark) {
    return mark == (int) mark ? Integer.toString((int) mark) : Text.number(mark, 7);
  }
}
