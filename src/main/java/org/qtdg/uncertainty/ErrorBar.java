package org.qtdg.uncertainty;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Optional;
import org.qtdg.base.Text;

/**
 * A figure with its error bar.
 *
 * @param rounding the part of the width that rounding accounts for
 * @param scale what its error should be small against. A constant added to u does not change it. It
 *     is infinite if no width is a cause for a warning
 * @param shape the part of the width that the shape of the cells accounts for
 */
public record ErrorBar(double value, double width, double rounding, double scale, double shape) {
  /** A bar within this factor of its rounding part is taken for rounding alone. */
  private static final double ONLY_ROUNDING = 3;

  /** The most significant digits that a person is shown. The summary has them all. */
  private static final int DIGITS = 6;

  /** A figure that rounding leaves with under five digits has a bar. */
  private static final double COARSEST = 1e-5;

  /** Down to these, a bar and its value read better without an exponent. */
  private static final double PLAIN_WIDTH = 1e-7;

  private static final double PLAIN_VALUE = 1e-3;

  public ErrorBar(double value, double width, double rounding, double scale) {
    this(value, width, rounding, scale, 0);
  }

  /** Such as {@code 9.491 ± 0.002}. */
  public String text() {
    return text(DIGITS);
  }

  /** The text with at most so many significant digits. */
  public String text(int most) {
    return digits(most) + margin(most).map(margin -> " \u00B1 " + margin).orElse("");
  }

  /** The value with no digit beyond the bar, and 0 for rounding noise. */
  public String digits() {
    return digits(DIGITS);
  }

  private String digits(int most) {
    if (isExact() && Math.abs(value) <= width) {
      return "0";
    }
    BigDecimal digits =
        new BigDecimal(value).setScale(shownWidth(most).scale(), RoundingMode.HALF_EVEN);
    return Text.decimal(isExact() ? digits.stripTrailingZeros() : digits);
  }

  /** The width as it is shown; none if the figure is exact but for rounding. */
  public Optional<String> margin() {
    return margin(DIGITS);
  }

  private Optional<String> margin(int most) {
    BigDecimal shown = shownWidth(most);
    return isExact()
        ? Optional.empty()
        : Optional.of(
            shown.doubleValue() > PLAIN_WIDTH
                    && shown.doubleValue() < 1
                    && Math.abs(value) >= PLAIN_VALUE
                ? shown.toPlainString()
                : Text.decimal(shown));
  }

  /**
   * The width rounded up to one digit, and to 1 in the last digit shown, so that it still holds.
   */
  private BigDecimal shownWidth(int most) {
    BigDecimal rounded = new BigDecimal(value, new MathContext(most));
    BigDecimal last =
        BigDecimal.ONE.scaleByPowerOfTen(rounded.precision() - rounded.scale() - most);
    return value == 0 ? roundedUp(width) : roundedUp(width).max(last);
  }

  private boolean isExact() {
    return width == 0
        || (width <= ONLY_ROUNDING * rounding
            && (Math.abs(value) <= width || width < COARSEST * Math.abs(value)));
  }

  private static BigDecimal roundedUp(double width) {
    return BigDecimal.valueOf(width)
        .round(new MathContext(1, RoundingMode.UP))
        .stripTrailingZeros();
  }
}
