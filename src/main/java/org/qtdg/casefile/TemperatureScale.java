package org.qtdg.casefile;

import java.util.Optional;
import org.qtdg.base.Text;
import org.qtdg.base.Warning;
import org.qtdg.base.WarningCode;
import org.qtdg.model.Model;

/** Finds radiation that takes degrees Celsius or Fahrenheit for kelvins. */
final class TemperatureScale {
  private static final String DEGREES = "(?iu)([\u00B0\u00BAo]|deg(rees?)?\\.?)?[ _]*";

  private TemperatureScale() {}

  /** A warning if u has such a unit, and something radiates with absolute zero at 0. */
  static Optional<Warning> warning(Model model, String unit) {
    boolean celsius = unit.strip().matches(DEGREES + "(C|celsius|centigrade|\u2103)");
    boolean fahrenheit = unit.strip().matches(DEGREES + "(F|fahrenheit|\u2109)");
    return model
        .emissions()
        .filter(emission -> (celsius || fahrenheit) && emission.zero().is(0))
        .findFirst()
        .map(
            emission ->
                WarningCode.NO_ABSOLUTE_ZERO.warning(
                    emission.zero().place()
                        + ": output.unit is "
                        + Text.excerpt(unit)
                        + ", but radiation takes u for an absolute temperature. Add "
                        + (celsius
                            ? "zero = -273.15."
                            : "zero = -459.67, and the constant for degrees Rankine.")));
  }
}
