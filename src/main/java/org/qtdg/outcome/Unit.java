package org.qtdg.outcome;

import java.text.Normalizer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A label such as W/(m K), as a product of symbols with whole powers. The symbols mean nothing to
 * it, so it converts nothing. A product with a factor that was not given is unknown, and has no
 * text.
 */
public final class Unit {
  public static final Unit UNKNOWN = new Unit(Map.of(), "");
  static final Unit ONE = new Unit(Map.of(), "1");

  private static final String RAISED =
      "\u2070\u00B9\u00B2\u00B3\u2074\u2075\u2076\u2077\u2078\u2079";
  private static final Pattern FACTOR =
      Pattern.compile("([\\p{L}\u00B0%]+)(?:\\^(-?\\d)|(\u207B?[" + RAISED + "]|-?[1-3]))?");

  private final Map<String, Integer> powers;
  private final String text;

  private Unit(Map<String, Integer> powers, String text) {
    this.powers = powers;
    this.text = text;
  }

  /** Reads a label such as kg/s, m^3/h or mol m-3. Any other form counts as one symbol. */
  static Unit of(String label) {
    String text = label.strip();
    if (text.isEmpty()) {
      return UNKNOWN;
    }
    String[] sides = text.split("/", 2);
    String below = sides.length == 1 ? "1" : sides[1].strip().replaceAll("^\\((.*)\\)$", "$1");
    return new Unit(
        product(sides[0])
            .flatMap(above -> product(below).map(under -> above.over(under).powers))
            .orElse(Map.of("(" + text + ")", 1)),
        text);
  }

  private static Optional<Unit> product(String text) {
    Unit product = ONE;
    // Words with a space between them may be a name, as "deg C" is.
    boolean spaced = text.strip().matches("(?iu)(deg\\p{L}*|\u00B0) .*");
    for (String word : text.strip().split("[ *\u00B7]+", -1)) {
      Matcher factor = FACTOR.matcher(word);
      if (!spaced && factor.matches()) {
        String power = factor.group(factor.group(2) != null ? 2 : 3);
        String plain = Normalizer.normalize(power == null ? "1" : power, Normalizer.Form.NFKC);
        product =
            product.times(
                new Unit(Map.of(factor.group(1), 1), word),
                Integer.parseInt(plain.replace('\u2212', '-')));
      } else if (!word.equals("1") && !word.equals("-")) {
        return Optional.empty();
      }
    }
    return Optional.of(product);
  }

  public Unit times(Unit other) {
    return times(other, 1);
  }

  public Unit over(Unit other) {
    return times(other, -1);
  }

  /** This unit times a power of another. */
  Unit times(Unit other, int power) {
    if (power == 0) {
      return this;
    }
    if (text.isEmpty() || other.text.isEmpty()) {
      return UNKNOWN;
    }
    Map<String, Integer> product = new LinkedHashMap<>(powers);
    other.powers.forEach((symbol, own) -> product.merge(symbol, power * own, Integer::sum));
    product.values().removeIf(sum -> sum == 0);
    List<String> above = factors(product, 1);
    List<String> below = factors(product, -1);
    String top = above.isEmpty() ? "1" : String.join(" ", above).replaceAll("^([kMm]?)W s$", "$1J");
    String bottom = below.size() > 1 ? "(" + String.join(" ", below) + ")" : String.join("", below);
    return new Unit(product, below.isEmpty() ? top : top + "/" + bottom);
  }

  private static List<String> factors(Map<String, Integer> powers, int sign) {
    return powers.entrySet().stream()
        .filter(factor -> sign * factor.getValue() > 0)
        .map(factor -> factor.getKey() + raised(sign * factor.getValue()))
        .toList();
  }

  private static String raised(int power) {
    return power == 1 ? "" : power < RAISED.length() ? "" + RAISED.charAt(power) : "^" + power;
  }

  /** This unit without its division by another, as W for W/m. */
  Unit notPer(Unit other) {
    return times(
        other, other.powers.size() == 1 ? Math.max(0, -powers.getOrDefault(other.text, 0)) : 0);
  }

  /** The label, which is empty if it is unknown. */
  public String text() {
    return text;
  }

  /** A heading, as in "mean [K]". */
  public String heading(String name) {
    return text.isEmpty() ? name : name + " [" + text + "]";
  }

  /** A number with this unit, as in "2 K". A pure number stands alone. */
  public String after(String number) {
    return powers.isEmpty() ? number : number + " " + text;
  }
}
