package org.qtdg.expr;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The functions that an expression may call, by name. */
final class Functions {
  /** No parameter may have these names. A parameter hides a function of any other name. */
  static final List<String> RESERVED =
      List.of(
          "sin", "cos", "tan", "asin", "acos", "atan", "atan2", "sinh", "cosh", "tanh", "exp",
          "log", "sqrt", "erf", "abs", "min", "max", "if");

  static final List<String> ALL =
      Stream.concat(
              RESERVED.stream(),
              Stream.of(
                  "log10", "log2", "pow", "sign", "floor", "ceil", "mod", "hypot", "cbrt", "erfc",
                  "asinh", "acosh", "atanh"))
          .toList();

  /** Advice for the names that functions have in other programs. */
  private static final Map<String, String> OTHER_NAMES =
      Map.ofEntries(
          Map.entry("ln", "The natural logarithm is 'log'."),
          Map.entry("lg", "Write log10."),
          Map.entry("sgn", "Write sign."),
          Map.entry("fabs", "Write abs."),
          Map.entry("power", "Write pow."),
          Map.entry("cot", "Write 1 / tan(...)."),
          Map.entry("round", "Write floor(... + 0.5)."),
          Map.entry("step", "Write if(... > 0, 1, 0)."),
          Map.entry("heaviside", "Write if(... > 0, 1, 0)."));

  private Functions() {}

  /** Advice on an unknown name. Only typos get a suggestion: sinc must not become sin. */
  static String advice(String name) {
    String shortened = name.replaceFirst("^arc?", "a");
    Optional<String> meant =
        ALL.stream()
            .filter(known -> known.equals(shortened) || letters(known).equals(letters(name)))
            .findFirst();
    return OTHER_NAMES.getOrDefault(
        name,
        meant.map(known -> "Did you mean '" + known + "'? ").orElse("")
            + "The functions are: "
            + String.join(", ", ALL)
            + ".");
  }

  private static Set<Integer> letters(String name) {
    return name.chars().boxed().collect(Collectors.toSet());
  }

  /** Whether it takes two arguments or more. */
  static boolean isVariadic(String name) {
    return List.of("min", "max", "hypot").contains(name);
  }

  static int arity(String name) {
    return name.equals("if")
        ? 3
        : isVariadic(name) || List.of("atan2", "pow", "mod").contains(name) ? 2 : 1;
  }

  static Expr apply(String name, Expr... arguments) {
    Expr a = arguments[0];
    Expr b = arguments[arguments.length - 1];
    return switch (name) {
      case "pow" -> a.power(b);
      case "sign" -> Expr.of(Op.LESS, Expr.ZERO, a).minus(Expr.of(Op.LESS, a, Expr.ZERO));
      case "ceil" -> Expr.ZERO.minus(Expr.of(Op.FLOOR, a.times(-1)));
      // The result has the sign of b, so that a pattern repeats through the origin.
      case "mod" -> a.minus(b.times(Expr.of(Op.FLOOR, a.over(b))));
      case "hypot" ->
          a.isConstant() && b.isConstant()
              ? Expr.constant(Math.hypot(a.value(), b.value()))
              : Expr.of(Op.SQRT, a.times(a).plus(b.times(b)));
      default -> Expr.of(Op.valueOf(name.toUpperCase(Locale.ROOT)), arguments);
    };
  }
}
