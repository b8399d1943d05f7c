package org.qtdg.expr;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.IntFunction;

/**
 * An immutable expression in numbered variables, with constants folded as it is built. It is a
 * graph with shared subexpressions, so each traversal caches its results by node.
 */
public final class Expr {
  /** The variables 0 to 2 are the coordinates; the components of the normal start at this one. */
  public static final int NORMAL = 3;

  /**
   * The inputs start at this variable: other fields that an expression uses. Each has four, for its
   * value and its derivatives along the mesh's axes.
   */
  public static final int INPUT = 6;

  /** The first input, which is the solution. */
  public static final Expr U = input(0);

  /** The variable that stands for the time. No program reads it: {@link #atTime} binds it first. */
  public static final int TIME = -1;

  public static final Expr T = variable(TIME);

  public static final Expr ZERO = constant(0);
  public static final Expr ONE = constant(1);

  /** Higher integer powers stay calls of pow. Any limit above the usual exponents would do. */
  private static final int MAX_EXPANDED_POWER = 1024;

  final Op op;
  final List<Expr> arguments;

  /** The number, or the index of the variable. */
  final double value;

  final int depth;
  private final int variables;
  private final int degree;
  private final boolean branches;
  private final boolean branchesAtOneTime;

  private Expr(Op op, List<Expr> arguments, double value) {
    this.op = op;
    this.arguments = arguments;
    this.value = value;
    int deepest = 0;
    int used = op == Op.VARIABLE ? 1 << bit((int) value) : 0;
    boolean branching = op.branches();
    boolean lasting = false;
    for (Expr argument : arguments) {
      branching |= argument.branches;
      lasting |= argument.branchesAtOneTime;
      deepest = Math.max(deepest, argument.depth);
      used |= argument.variables;
    }
    depth = deepest + 1;
    variables = used;
    branches = branching;
    branchesAtOneTime =
        lasting || (op.branches() && !(op == Op.IF ? arguments.get(0) : this).usesOnlyTime());
    degree = op == Op.VARIABLE && value >= INPUT ? Short.MAX_VALUE : degree(op, arguments);
  }

  /** The bit that marks the use of a variable. All inputs but u share one. */
  private static int bit(int variable) {
    return variable == TIME
        ? INPUT + 2
        : variable < INPUT ? variable : variable < INPUT + 4 ? INPUT : INPUT + 1;
  }

  private static int degree(Op op, List<Expr> of) {
    int none = Short.MAX_VALUE;
    return switch (op) {
      case CONSTANT -> 0;
      case VARIABLE -> 1;
      case ADD, SUBTRACT -> Math.max(of.get(0).degree, of.get(1).degree);
      case MULTIPLY -> Math.min(none, of.get(0).degree + of.get(1).degree);
      case DIVIDE -> of.get(1).isConstant() ? of.get(0).degree : none;
      default -> none;
    };
  }

  public static Expr constant(double value) {
    return new Expr(Op.CONSTANT, List.of(), value);
  }

  public static Expr variable(int index) {
    return new Expr(Op.VARIABLE, List.of(), index);
  }

  public static Expr input(int index) {
    return variable(INPUT + 4 * index);
  }

  static Expr of(Op op, Expr... arguments) {
    Expr a = arguments[0];
    Expr b = arguments[Math.min(1, arguments.length - 1)];
    Expr c = arguments[arguments.length - 1];
    if (a.isConstant() && b.isConstant() && c.isConstant()) {
      return constant(op.apply(a.value, b.value, c.value));
    }
    Expr simpler =
        switch (op) {
          case ADD -> a.is(0) ? b : b.is(0) ? a : null;
          case SUBTRACT -> b.is(0) ? a : null;
          case MULTIPLY -> a.is(0) || b.is(0) ? ZERO : a.is(1) ? b : b.is(1) ? a : null;
          case DIVIDE -> a.is(0) || b.is(1) ? a : null;
          case IF -> a.is(0) ? c : a.is(1) || (b.is(0) && c.is(0)) ? b : null;
          default -> null;
        };
    return simpler != null ? simpler : new Expr(op, List.of(arguments), 0);
  }

  public Expr plus(Expr other) {
    return of(Op.ADD, this, other);
  }

  public Expr minus(Expr other) {
    return of(Op.SUBTRACT, this, other);
  }

  public Expr times(Expr other) {
    return of(Op.MULTIPLY, this, other);
  }

  public Expr times(double factor) {
    return constant(factor).times(this);
  }

  public Expr over(Expr other) {
    return of(Op.DIVIDE, this, other);
  }

  /** Integer powers become products, which have a Taylor series at zero too. */
  Expr power(Expr exponent) {
    if (!exponent.isConstant()) {
      return of(Op.EXP, exponent.times(of(Op.LOG, this)));
    }
    double n = exponent.value;
    if (isConstant() || n != Math.rint(n) || Math.abs(n) > MAX_EXPANDED_POWER) {
      return of(Op.POWER, this, exponent);
    }
    if (n <= 0) {
      return n == 0 ? ONE : ONE.over(power(constant(-n)));
    }
    Expr half = power(constant(Math.floor(n / 2)));
    return n % 2 == 0 ? half.times(half) : half.times(half).times(this);
  }

  public boolean isConstant() {
    return op == Op.CONSTANT;
  }

  boolean is(double number) {
    return isConstant() && value == number;
  }

  /** The number that a constant expression stands for. */
  public double value() {
    if (!isConstant()) {
      throw new IllegalStateException("not a constant");
    }
    return value;
  }

  public boolean usesNormal() {
    return ((variables >> NORMAL) & 7) != 0;
  }

  public boolean usesU() {
    return ((variables >> INPUT) & 1) != 0;
  }

  /** Whether it uses an input other than u. */
  public boolean usesData() {
    return ((variables >> (INPUT + 1)) & 1) != 0;
  }

  public boolean usesTime() {
    return ((variables >> bit(TIME)) & 1) != 0;
  }

  /** Whether it depends on the time, and on nothing else. */
  public boolean usesOnlyTime() {
    return variables == 1 << bit(TIME);
  }

  /** Whether it uses a coordinate, or an input other than u. */
  public boolean usesPlace() {
    return (variables & 7) != 0 || usesData();
  }

  /** Substitutes a number for the time. */
  public Expr atTime(double time) {
    return withTime(constant(time));
  }

  Expr withTime(Expr time) {
    return usesTime()
        ? substitute(i -> i == TIME ? time : variable(i), new IdentityHashMap<>())
        : this;
  }

  public Expr abs() {
    return of(Op.ABS, this);
  }

  /** One expression where this one is not 0, and another where it is. */
  public Expr choose(Expr then, Expr otherwise) {
    return of(Op.IF, this, then, otherwise);
  }

  /** A ramp in this expression: 0 up to {@code from}, 1 from {@code to} on, linear between. */
  public Expr ramp(double from, double to) {
    return from == to
        ? of(Op.LESS_OR_EQUAL, constant(to), this)
        : of(Op.MIN, of(Op.MAX, minus(constant(from)).over(constant(to - from)), ZERO), ONE);
  }

  /** The derivative with respect to u, or 0 where there is none. */
  public Expr slope() {
    return of(Op.FINITE, derivative(INPUT));
  }

  /** Substitutes an expression for u. */
  public Expr at(Expr u) {
    return usesU() ? substitute(i -> i == INPUT ? u : variable(i), new IdentityHashMap<>()) : this;
  }

  /**
   * This expression with each comparison that involves u turned into a cubic ramp, which reaches
   * {@code width} in u to either side. The ramp is symmetric, so the integral over u is kept.
   */
  public Expr withSmoothSteps(Expr width) {
    return withSmoothSteps(width, new IdentityHashMap<>());
  }

  private Expr withSmoothSteps(Expr width, IdentityHashMap<Expr, Expr> done) {
    if (!usesU() || !branches) {
      return this;
    }
    Expr result = done.get(this);
    if (result == null) {
      Expr[] parts =
          arguments.stream().map(part -> part.withSmoothSteps(width, done)).toArray(Expr[]::new);
      if (op == Op.LESS || op == Op.LESS_OR_EQUAL) {
        Expr gap = parts[1].minus(parts[0]);
        Expr t =
            gap.over(gap.slope().abs().times(width).plus(constant(Double.MIN_NORMAL))).ramp(-1, 1);
        result = t.times(t).times(constant(3).minus(t.times(2)));
      } else if (op == Op.IF && arguments.get(0).usesU()) {
        Expr share = parts[0].abs().ramp(0, 1);
        Expr blend = share.times(parts[1]).plus(ONE.minus(share).times(parts[2]));
        // Away from the ramp, the other branch need not have a value.
        result = of(op, share, of(op, ONE.minus(share), blend, parts[1]), parts[2]);
      } else {
        result = of(op, parts);
      }
      done.put(this, result);
    }
    return result;
  }

  /** Whether it is defined piecewise, as by if, abs, min or floor. */
  public boolean branches() {
    return branches;
  }

  /** Whether it is still defined piecewise once the time is given. */
  public boolean branchesAtOneTime() {
    return branchesAtOneTime;
  }

  public boolean isPolynomial(int greatestDegree) {
    return degree <= greatestDegree;
  }

  /** Substitutes an expression for each variable of the inputs other than u. */
  public Expr withData(IntFunction<Expr> variable) {
    return substitute(
        index -> index < INPUT + 4 ? variable(index) : variable.apply(index),
        new IdentityHashMap<>());
  }

  /** Whether a variable from {@link #INPUT} on is the value of an input, and not a derivative. */
  public static boolean isValue(int variable) {
    return (variable - INPUT) % 4 == 0;
  }

  public Expr derivative(int variable) {
    return new Derivative(variable).of(this);
  }

  /** This expression with each variable i replaced by {@code replacements.get(i)}. */
  public Expr substitute(List<Expr> replacements) {
    return substitute(
        index ->
            index >= 0 && index < replacements.size() ? replacements.get(index) : variable(index),
        new IdentityHashMap<>());
  }

  private Expr substitute(IntFunction<Expr> replacements, IdentityHashMap<Expr, Expr> done) {
    if (arguments.isEmpty()) {
      return isConstant() ? this : replacements.apply((int) value);
    }
    Expr result = done.get(this);
    if (result == null) {
      Expr[] replaced = new Expr[arguments.size()];
      for (int i = 0; i < replaced.length; i++) {
        replaced[i] = arguments.get(i).substitute(replacements, done);
      }
      result = of(op, replaced);
      done.put(this, result);
    }
    return result;
  }

  /** The value that this would have if no terms cancelled: the scale of its rounding error. */
  public Expr magnitude() {
    return magnitude(new IdentityHashMap<>());
  }

  private Expr magnitude(IdentityHashMap<Expr, Expr> done) {
    Expr result = done.get(this);
    if (result == null) {
      result =
          switch (op) {
            case ADD, SUBTRACT ->
                arguments.get(0).magnitude(done).plus(arguments.get(1).magnitude(done));
            case MULTIPLY ->
                arguments.get(0).magnitude(done).times(arguments.get(1).magnitude(done));
            case DIVIDE -> arguments.get(0).magnitude(done).over(of(Op.ABS, arguments.get(1)));
            case IF ->
                of(
                    op,
                    arguments.get(0),
                    arguments.get(1).magnitude(done),
                    arguments.get(2).magnitude(done));
            default -> of(Op.ABS, this);
          };
      done.put(this, result);
    }
    return result;
  }
}
