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
 * @param scale what its error should be small against. A constant added to u does not change it
 * @param shape the part of the width that the shape of the cells accounts for
 */
public record ErrorBar(double value, double width, double rounding, double scale, double shape) {
  public ErrorBar(double value, double width, double rounding, double scale) {
    this(value, width, rounding, scale, 0);
  }

  /** Such as {@code 9.491 ± 0.002}. */
  public String text() {
    return digits() + margin().map(margin -> " \u00B1 " + margin).orElse("");
  }

  /** The value with no digit beyond the bar, and 0 for rounding noise. */
  public String digits() {
    if (isExact() && Math.abs(value) <= width) {
      return "0";
    }
    BigDecimal last = roundedUp(isExact() ? Math.max(width, 1e-10 * Math.abs(value)) : width);
    BigDecimal digits = new BigDecimal(value).setScale(last.scale(), RoundingMode.HALF_EVEN);
    return Text.decimal(isExact() ? digits.stripTrailingZeros() : digits);
  }

  /** The width, rounded up to one digit; none if the figure is exact but for rounding. */
  public Optional<String> margin() {
    return isExact()
        ? Optional.empty()
        : Optional.of(
            width > 1e-7 && width < 1 && Math.abs(value) >= 1e-3
                ? roundedUp(width).toPlainString()
                : Text.decimal(roundedUp(width)));
  }

  private boolean isExact() {
    // Rounding that takes all but a few digits of a figure is shown.
    return width == 0
        || (width <= 3 * rounding && (Math.abs(value) <= width || width < 1e-5 * Math.abs(value)));
  }

  private static BigDecimal roundedUp(double width) {
    return BigDecimal.valueOf(width)
        .round(new MathContext(1, RoundingMode.UP))
        .stripTrailingZeros();
  }
}
