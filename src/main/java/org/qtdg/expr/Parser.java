package org.qtdg.expr;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.qtdg.base.InputException;
import org.qtdg.base.Place;
import org.qtdg.base.Spelling;
import org.qtdg.base.Text;

/** A recursive descent parser for expressions, with a method for each precedence level. */
public final class Parser {
  /** These limits are far above any typed formula, and keep recursion within the stack. */
  public static final int MAX_LENGTH = 100_000;

  public static final int MAX_DEPTH = 200;

  /** The factors in one chain. It need only be well below {@link #MAX_DEPTH}. */
  private static final int MAX_CHAIN = 32;

  private static final List<String> VARIABLES = List.of("x", "y", "z", "nx", "ny", "nz");

  /** The named expressions that a text may use. */
  public interface Scope {
    Set<String> names();

    Expr get(String name);

    /** The function of one argument that has this name, if any does. */
    default Optional<UnaryOperator<Expr>> function(String name) {
      return Optional.empty();
    }
  }

  private final Tokenizer tokens;
  private final Scope scope;
  private int nesting;

  private Parser(Tokenizer tokens, Scope scope) {
    this.tokens = tokens;
    this.scope = scope;
  }

  /** The expression in the text, or else an {@link InputException} that names the place. */
  public static Expr parse(String text, Scope scope, Place place) {
    if (text.length() > MAX_LENGTH) {
      throw place.mistake(
          "the expression is longer than " + MAX_LENGTH + " characters. Shorten it.");
    }
    Tokenizer tokens = new Tokenizer(text, place);
    Expr expr = new Parser(tokens, scope).disjunction();
    tokens.expectEnd();
    return expr;
  }

  /** Whether expressions give this name a meaning of their own. */
  public static boolean isReserved(String name) {
    return VARIABLES.contains(name)
        || Functions.RESERVED.contains(name)
        || List.of("pi", "and", "or", "not").contains(name);
  }

  private Expr disjunction() {
    Expr a = conjunction();
    while (tokens.take("or")) {
      a = checkDepth(Expr.of(Op.IF, a, Expr.ONE, truth(conjunction())));
    }
    return a;
  }

  private Expr conjunction() {
    Expr a = negation();
    while (tokens.take("and")) {
      a = checkDepth(Expr.of(Op.IF, a, truth(negation()), Expr.ZERO));
    }
    return a;
  }

  private static Expr truth(Expr a) {
    return Expr.of(Op.IF, a, Expr.ONE, Expr.ZERO);
  }

  private static Expr not(Expr a) {
    return Expr.of(Op.EQUAL, a, Expr.ZERO);
  }

  private Expr negation() {
    return tokens.take("not") ? not(nested(this::negation)) : comparison();
  }

  /** A chain such as {@code 0 < x < 1} means that each link holds. */
  private Expr comparison() {
    Expr a = sum();
    Expr chain = null;
    while (List.of("<", "<=", ">", ">=", "==", "!=").contains(tokens.peek())) {
      String relation = tokens.next();
      Expr b = sum();
      Expr link =
          switch (relation) {
            case "<" -> Expr.of(Op.LESS, a, b);
            case "<=" -> Expr.of(Op.LESS_OR_EQUAL, a, b);
            case ">" -> Expr.of(Op.LESS, b, a);
            case ">=" -> Expr.of(Op.LESS_OR_EQUAL, b, a);
            case "==" -> Expr.of(Op.EQUAL, a, b);
            default -> not(Expr.of(Op.EQUAL, a, b));
          };
      chain = checkDepth(chain == null ? link : chain.times(link));
      a = b;
    }
    return chain == null ? a : chain;
  }

  private Expr sum() {
    List<Expr> terms = new ArrayList<>(List.of(product()));
    while (tokens.peek().equals("+") || tokens.peek().equals("-")) {
      terms.add(tokens.next().equals("+") ? product() : product().times(-1));
    }
    return checkDepth(balancedTree(terms, Expr::plus));
  }

  /** Joins terms in a balanced tree, so that a long sum stays below the depth limit. */
  private static Expr balancedTree(List<Expr> terms, BinaryOperator<Expr> join) {
    int half = (terms.size() + 1) / 2;
    return terms.size() == 1
        ? terms.get(0)
        : join.apply(
            balancedTree(terms.subList(0, half), join),
            balancedTree(terms.subList(half, terms.size()), join));
  }

  /** Multiplies from the left. A long product is cut into chains, which are then balanced. */
  private Expr product() {
    List<Expr> runs = new ArrayList<>();
    Expr a = signed();
    for (int count = 1; tokens.peek().equals("*") || tokens.peek().equals("/"); count++) {
      if (count % MAX_CHAIN == 0) {
        runs.add(a);
        a = Expr.ONE;
      }
      a = checkDepth(tokens.next().equals("*") ? a.times(signed()) : a.over(signed()));
    }
    runs.add(a);
    return checkDepth(balancedTree(runs, Expr::times));
  }

  private Expr signed() {
    if (tokens.take("-")) {
      return nested(this::signed).times(-1);
    }
    if (tokens.take("+")) {
      return nested(this::signed);
    }
    Expr base = atom();
    return tokens.take("^") || tokens.take("**") ? base.power(nested(this::signed)) : base;
  }

  private Expr atom() {
    if (tokens.take("(")) {
      Expr inner = nested(this::disjunction);
      tokens.expect(")");
      return inner;
    }
    if (tokens.atNumber()) {
      return Expr.constant(tokens.number());
    }
    if (!tokens.atName()) {
      throw tokens.unexpected("a number, a name or '('");
    }
    String name = tokens.next();
    Optional<UnaryOperator<Expr>> function = scope.function(name);
    if (scope.names().contains(name)
        && !(tokens.peek().equals("(") && (function.isPresent() || Functions.ALL.contains(name)))) {
      return scope.get(name);
    }
    if (function.isPresent()) {
      if (!tokens.take("(")) {
        throw tokens.mistake(
            Text.excerpt(name)
                + " is a function of one argument. Write "
                + name
                + "(u) or "
                + name
                + "(x).");
      }
      Expr argument = nested(this::disjunction);
      tokens.expect(")");
      return checkDepth(function.get().apply(argument));
    }
    String lower = name.toLowerCase(Locale.ROOT);
    if (tokens.take("(")) {
      return call(lower);
    }
    if (lower.equals("pi")) {
      return Expr.constant(Math.PI);
    }
    if (VARIABLES.contains(name)) {
      return Expr.variable(VARIABLES.indexOf(name));
    }
    if (name.equals("u")) {
      return Expr.U;
    }
    if (name.matches("flow(\\..*)?")) {
      throw tokens.mistake(
          "there is no "
              + Text.excerpt(name)
              + " here. A [flow] table gives flow, flow.x, flow.y, flow.z and flow.head to the rest of the case.");
    }
    if (name.equals("e")) {
      return Expr.constant(Math.E);
    }
    if (lower.equals("t") || lower.equals("time")) {
      throw tokens.mistake(
          "unknown name '"
              + name
              + (scope.names().contains("t")
                  ? "'. The solution is called u, and the time t."
                  : "'. The time is called t, and exists only in a case with a [time] table. The solution is called u.")
              + " Define other names under [parameters].");
    }
    if (Functions.ALL.contains(name)) {
      throw tokens.mistake("'" + name + "' is a function. Write " + name + "(...).");
    }
    List<String> known = new ArrayList<>(scope.names());
    known.addAll(VARIABLES);
    known.add("pi");
    throw tokens.mistake(
        "unknown name "
            + Text.excerpt(name)
            + ". "
            + Spelling.advice(name, known, "names")
            + " Define others under [parameters].");
  }

  private Expr call(String name) {
    if (!Functions.ALL.contains(name)) {
      throw tokens.mistake(
          "unknown function " + Text.excerpt(name) + ". " + Functions.advice(name));
    }
    List<Expr> arguments = new ArrayList<>();
    do {
      arguments.add(nested(this::disjunction));
    } while (tokens.take(","));
    tokens.expect(")");
    if (Functions.isVariadic(name) && arguments.size() > 2) {
      return checkDepth(balancedTree(arguments, (a, b) -> Functions.apply(name, a, b)));
    }
    int arity = Functions.arity(name);
    if (arguments.size() != arity) {
      throw tokens.mistake(
          name
              + " takes "
              + arity
              + (arity == 1 ? " argument" : " arguments")
              + ", not "
              + arguments.size()
              + ".");
    }
    return Functions.apply(name, arguments.toArray(Expr[]::new));
  }

  private Expr nested(Supplier<Expr> part) {
    if (++nesting > MAX_DEPTH) {
      throw tooDeep();
    }
    Expr expr = part.get();
    nesting--;
    return expr;
  }

  private Expr checkDepth(Expr expr) {
    if (expr.depth > MAX_DEPTH) {
      throw tooDeep();
    }
    return expr;
  }

  private InputException tooDeep() {
    return tokens.mistake(
        "operations are nested more than "
            + MAX_DEPTH
            + " deep, parameters included. Simplify the expression.");
  }
}
