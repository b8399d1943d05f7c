package org.qtdg.casefile;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.qtdg.base.InputException;
import org.qtdg.base.Spelling;
import org.qtdg.base.Text;
import org.qtdg.expr.Expr;
import org.qtdg.expr.Parser;
import org.qtdg.model.Value;

/** Converts nodes to typed values. Where a number is wanted, a constant expression will do. */
record Values(Parser.Scope parameters, DataNames names) {
  private static final String FROM_EXACT = "from-exact";

  Expr expression(Node node) {
    Expr expr;
    if (node instanceof Node.Numeral number) {
      expr = Expr.constant(number.value());
    } else if (node instanceof Node.Word word) {
      if (isFromExact(node)) {
        throw node.mistake(
            "cannot be \"from-exact\", which serves source, initial, dirichlet, neumann, total_flux, inflow and outflow. Give a value.");
      }
      expr =
          parse(
              word,
              (name, components) -> {
                throw misplaced(node, name, components);
              });
    } else {
      throw node.mustBe("a number, or an expression in quotes");
    }
    if (expr.isConstant() && !Double.isFinite(expr.value())) {
      throw node.mistake(
          "is "
              + expr.value()
              + ", which is not a finite number. Look for a division by zero, or a root or logarithm of a negative number.");
    }
    return expr;
  }

  /** The error for a whole vector or tensor where it cannot stand. */
  private static InputException misplaced(Node node, String name, List<Expr> components) {
    return node.mistake(
        Text.excerpt(name)
            + (components.size() == 3
                ? " is a vector, which only a velocity can be. Use its components, as in "
                    + name
                    + ".x."
                : " is a tensor, which only a diffusion can be. Use its components, as in "
                    + name
                    + ".xx."));
  }

  /**
   * Parses an expression, in which the name of a vector or tensor stands for what {@code vector}
   * returns.
   */
  private Expr parse(Node.Word word, BiFunction<String, List<Expr>, Expr> vector) {
    return Parser.parse(word.text(), names.scope(parameters, vector), word.place());
  }

  private static boolean isFromExact(Node node) {
    return node instanceof Node.Word word && normalise(word.text()).equals(FROM_EXACT);
  }

  Value scalar(Node node) {
    return Value.of(expression(node), node.place());
  }

  Value scalarOrFromExact(Node node) {
    return isFromExact(node) ? Value.fromExact(node.place()) : scalar(node);
  }

  /** Whether it is this word, and no parameter or datum has that name. */
  boolean isKeyword(Node node, String word) {
    return node instanceof Node.Word given
        && keyword(node).equals(word)
        && !names
            .scope(parameters, (name, components) -> Expr.ZERO)
            .names()
            .contains(given.text().strip());
  }

  Value vector(Node node) {
    return new Value(
        1,
        items(node, "a list with a component for each axis, as in [1, 0]").stream()
            .map(this::expression)
            .toList(),
        node.place());
  }

  /** A list, or a named vector times a scalar. */
  Value velocity(Node node) {
    if (!(node instanceof Node.Word word)) {
      return vector(node);
    }
    Expr without =
        parse(
            word,
            (name, components) -> {
              if (components.size() != 3) {
                throw misplaced(node, name, components);
              }
              return Expr.ZERO;
            });
    if (!without.isConstant() || without.value() != 0) {
      throw node.mustBe(
          "a list with a component for each axis, as in [1, 0], or a vector times a scalar, as in \"2 * flow\"");
    }
    return new Value(
        1,
        IntStream.range(0, 3)
            .mapToObj(k -> parse(word, (name, components) -> components.get(k)))
            .toList(),
        node.place());
  }

  /** A scalar, or a named tensor times a scalar. */
  private Value scalarOrNamedTensor(Node.Word word) {
    List<Integer> sizes = new ArrayList<>();
    // The normal has no other use in a diffusion, so it can stand for the tensor.
    Expr general =
        parse(
            word,
            (name, entries) -> {
              if (entries.size() == 3) {
                throw misplaced(word, name, entries);
              }
              sizes.add(entries.size());
              return Expr.variable(Expr.NORMAL);
            });
    if (sizes.isEmpty()) {
      return scalar(word);
    }
    Expr without = parse(word, (name, entries) -> Expr.ZERO);
    if (!without.isConstant()
        || without.value() != 0
        || general.derivative(Expr.NORMAL).usesNormal()
        || sizes.stream().distinct().count() > 1) {
      throw word.mistake(
          "may use a whole tensor only times a scalar, as in \"2 * K\", or added to one of its size. Otherwise give a matrix of its components, such as K.xx.");
    }
    return new Value(
        2,
        IntStream.range(0, sizes.get(0))
            .mapToObj(k -> parse(word, (name, entries) -> entries.get(k)))
            .toList(),
        word.place());
  }

  /** A scalar, a diagonal or a square matrix. */
  Value tensor(Node node) {
    if (!(node instanceof Node.Array rows)) {
      return node instanceof Node.Word word && !isFromExact(word)
          ? scalarOrNamedTensor(word)
          : scalar(node);
    }
    if (rows.items().stream().noneMatch(Node.Array.class::isInstance)) {
      return vector(node);
    }
    List<Expr> entries = new ArrayList<>();
    for (Node row : rows.items()) {
      if (!(row instanceof Node.Array list) || list.items().size() != rows.items().size()) {
        throw node.mistake(
            "must be a square matrix, as in [[2, 1], [1, 3]]. Give each row "
                + rows.items().size()
                + " entries.");
      }
      entries.addAll(vector(row).entries());
    }
    return new Value(2, entries, node.place());
  }

  double number(Node node) {
    Expr expr = expression(node);
    if (expr.usesTime()) {
      throw node.mistake(
          "cannot depend on t, which may stand in coefficients, sources and conditions. Give a constant.");
    }
    if (!expr.isConstant()) {
      throw node.mustBe("a constant");
    }
    return expr.value();
  }

  double positive(Node node) {
    if (number(node) <= 0) {
      throw node.mustBe("positive");
    }
    return number(node);
  }

  /** A number strictly between 0 and 1. */
  double fraction(Node node) {
    if (positive(node) >= 1) {
      throw node.mustBe("below 1");
    }
    return number(node);
  }

  int integer(Node node, int least, int greatest) {
    double value = number(node);
    if (value != Math.rint(value) || value < least || value > greatest) {
      throw node.mustBe("a whole number from " + least + " to " + greatest);
    }
    return (int) value;
  }

  double[] point(Node node) {
    return items(node, "a list of coordinates, as in [0.5, 0.5]").stream()
        .mapToDouble(this::number)
        .toArray();
  }

  private static List<Node> items(Node node, String wanted) {
    if (node instanceof Node.Array array) {
      if (array.items().isEmpty()) {
        throw node.mistake("is empty, but must be " + wanted + ".");
      }
      return array.items();
    }
    throw node.mustBe(wanted);
  }

  static boolean flag(Node node) {
    if (node instanceof Node.Flag flag) {
      return flag.value();
    }
    throw node.mustBe("true or false, without quotes");
  }

  /** A string; a whole number is taken as its digits, as for a numbered group. */
  static String text(Node node) {
    if (node instanceof Node.Numeral number && number.value() == Math.rint(number.value())) {
      return Long.toString((long) number.value());
    }
    if (node instanceof Node.Word word) {
      return word.text();
    }
    throw node.mustBe("text in quotes");
  }

  /** A word of a fixed vocabulary, in which letter case and the kind of dash do not matter. */
  static String keyword(Node node) {
    return normalise(text(node));
  }

  static boolean isAuto(Node node) {
    return node instanceof Node.Word && keyword(node).equals("auto");
  }

  private static String normalise(String word) {
    return word.strip().toLowerCase(Locale.ROOT).replace('_', '-').replace(' ', '-');
  }

  static <E extends Enum<E>> E choice(Node node, E[] choices) {
    List<String> labels = Arrays.stream(choices).map(Text::label).toList();
    if (!labels.contains(keyword(node))) {
      throw node.mistake(
          "unknown choice "
              + Text.excerpt(text(node))
              + ". "
              + Spelling.advice(text(node), labels, "choices"));
    }
    return choices[labels.indexOf(keyword(node))];
  }

  /** A path, with either kind of slash. */
  static Path path(Node node) {
    if (!(node instanceof Node.Word word) || word.text().isBlank()) {
      throw node.mustBe("a file's name in quotes");
    }
    try {
      Path file = word.folder().resolve(word.text());
      return Files.exists(file)
          ? file
          : word.folder().resolve(word.text().strip().replace('\\', '/'));
    } catch (InvalidPathException e) {
      throw node.mistake(
          Text.excerpt(word.text())
              + " is not a valid path here: "
              + e.getReason()
              + ". Rename the file, or use a UTF-8 locale.");
    }
  }

  static boolean isInfinite(Node node) {
    return node instanceof Node.Numeral number
        ? number.value() == Double.POSITIVE_INFINITY
        : node instanceof Node.Word word && normalise(word.text()).matches("inf(inity)?");
  }
}
