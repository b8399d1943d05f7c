package org.qtdg.expr;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Expressions compiled together to straight-line code, in which each common subexpression appears
 * once. It runs on arrays of points or on Taylor series, from any thread.
 */
public final class Program {
  /** One operation on the results of the earlier steps a, b and c. */
  private record Step(Op op, int a, int b, int c, double value) {}

  /**
   * A step on arrays, whose operands and result are registers. A sum, difference or product with a
   * constant is the one operation {@code factor a + shift}, so that the constant needs no array.
   */
  private record Instruction(
      Op op, int out, int a, int b, int c, boolean affine, double factor, double shift) {}

  private final List<Step> steps = new ArrayList<>();
  private final int[] outputs;

  /** The register that holds each step's values; one is reused once its last reader has run. */
  private final int[] register;

  private final Instruction[] instructions;
  private final ThreadLocal<double[][]> registers;
  private final boolean jumps;

  public Program(List<Expr> expressions) {
    IdentityHashMap<Expr, Integer> visited = new IdentityHashMap<>();
    Map<Step, Integer> numbered = new HashMap<>();
    outputs = new int[expressions.size()];
    for (int i = 0; i < outputs.length; i++) {
      outputs[i] = compile(expressions.get(i), visited, numbered);
    }
    register = allocate(steps, outputs);
    instructions = instructions();
    int count = 1 + Arrays.stream(register).max().orElse(0);
    registers = ThreadLocal.withInitial(() -> new double[count][0]);
    jumps = steps.stream().anyMatch(step -> step.op.jumps());
  }

  public static Program of(Expr expression) {
    return new Program(List.of(expression));
  }

  private int compile(Expr e, IdentityHashMap<Expr, Integer> visited, Map<Step, Integer> numbered) {
    Integer index = visited.get(e);
    if (index == null) {
      int[] in = new int[3];
      for (int i = 0; i < 3; i++) {
        in[i] = i < e.arguments.size() ? compile(e.arguments.get(i), visited, numbered) : in[0];
      }
      Step step = new Step(e.op, in[0], in[1], in[2], e.value);
      index = numbered.computeIfAbsent(step, key -> steps.size());
      if (index == steps.size()) {
        steps.add(step);
      }
      visited.put(e, index);
    }
    return index;
  }

  private static int[] allocate(List<Step> steps, int[] outputs) {
    int[] register = new int[steps.size()];
    Arrays.fill(register, -1);
    BitSet busy = new BitSet();
    IntConsumer need =
        step -> {
          if (register[step] < 0) {
            register[step] = busy.nextClearBit(0);
            busy.set(register[step]);
          }
        };
    Arrays.stream(outputs).forEach(need);
    for (int i = steps.size() - 1; i > 0; i--) {
      need.accept(steps.get(i).a);
      need.accept(steps.get(i).b);
      need.accept(steps.get(i).c);
      busy.clear(register[i]);
    }
    return register;
  }

  /** The instructions for the steps whose values are read as arrays. */
  private Instruction[] instructions() {
    BitSet read = new BitSet();
    Arrays.stream(outputs).forEach(read::set);
    ArrayDeque<Instruction> list = new ArrayDeque<>();
    for (int i = read.length() - 1; i >= 0; i = read.previousSetBit(i - 1)) {
      Step s = steps.get(i);
      boolean leaf = s.op == Op.CONSTANT || s.op == Op.VARIABLE;
      boolean first = steps.get(s.a).op == Op.CONSTANT;
      boolean linear = s.op == Op.ADD || s.op == Op.SUBTRACT || s.op == Op.MULTIPLY;
      if (leaf) {
        list.push(new Instruction(s.op, register[i], (int) s.value, 0, 0, false, 0, s.value));
      } else if (linear && (first || steps.get(s.b).op == Op.CONSTANT)) {
        int operand = first ? s.b : s.a;
        double constant = steps.get(first ? s.a : s.b).value;
        double sign = s.op == Op.SUBTRACT ? -1 : 1;
        // Adding -0.0 changes no number, whereas adding 0.0 would change -0.0.
        double factor = s.op == Op.MULTIPLY ? constant : first ? sign : 1;
        double shift = s.op == Op.MULTIPLY ? -0.0 : first ? constant : sign * constant;
        list.push(new Instruction(s.op, register[i], register[operand], 0, 0, true, factor, shift));
        read.set(operand);
      } else {
        list.push(
            new Instruction(
                s.op, register[i], register[s.a], register[s.b], register[s.c], false, 0, 0));
        IntStream.of(s.a, s.b, s.c).forEach(read::set);
      }
    }
    return list.toArray(new Instruction[0]);
  }

  /** The number of its operations. */
  int size() {
    return steps.size();
  }

  /** The variables that it reads. */
  public int[] variables() {
    return steps.stream()
        .filter(step -> step.op == Op.VARIABLE)
        .mapToInt(step -> (int) step.value)
        .toArray();
  }

  /** Whether a value can jump, so that it matters from which side a face is approached. */
  public boolean jumps() {
    return jumps;
  }

  /** The values {@code [expression][point]}, given those of the {@code variables[index][point]}. */
  public double[][] evaluate(double[][] variables) {
    int n = variables[0].length;
    double[][] r = registers.get();
    if (r[0].length < n) {
      Arrays.setAll(r, i -> new double[n]);
    }
    for (Instruction s : instructions) {
      double[] out = r[s.out];
      if (s.affine) {
        ArrayEvaluator.affine(r[s.a], s.factor, s.shift, out, n);
      } else if (s.op == Op.CONSTANT) {
        Arrays.fill(out, 0, n, s.shift);
      } else if (s.op == Op.VARIABLE) {
        System.arraycopy(variables[s.a], 0, out, 0, n);
      } else {
        ArrayEvaluator.apply(s.op, r[s.a], r[s.b], r[s.c], out, n);
      }
    }
    double[][] values = new double[outputs.length][];
    for (int k = 0; k < outputs.length; k++) {
      values[k] = Arrays.copyOf(r[register[outputs[k]]], n);
    }
    return values;
  }

  /**
   * The Taylor coefficients {@code [expression][monomial]}, given those of the variables. They are
   * not finite where no series exists. The series about several centres may be interleaved, with
   * coefficient i of centre l at {@code i * centres + l}.
   */
  public double[][] expand(Monomials monomials, double[][] variables) {
    SeriesArithmetic series =
        new SeriesArithmetic(monomials, variables[0].length / monomials.size());
    double[][] r = new double[steps.size()][];
    for (int i = 0; i < r.length; i++) {
      Step s = steps.get(i);
      r[i] =
          switch (s.op) {
            case CONSTANT -> series.constant(s.value);
            case VARIABLE -> series.trimmed(variables[(int) s.value]);
            default -> series.apply(s.op, r[s.a], r[s.b], r[s.c]);
          };
    }
    double[][] coefficients = new double[outputs.length][];
    for (int k = 0; k < outputs.length; k++) {
      coefficients[k] = Arrays.copyOf(r[outputs[k]], variables[0].length);
    }
    return coefficients;
  }

  /**
   * Bounds on each expression over the convex hull of the points {@code variables[index][point]},
   * given the range of each variable from {@link Expr#INPUT} on.
   */
  public Range[] enclose(double[][] variables, IntFunction<Range> inputs, double reach) {
    Enclosure[] r = new Enclosure[steps.size()];
    for (int i = 0; i < r.length; i++) {
      Step s = steps.get(i);
      r[i] =
          switch (s.op) {
            case CONSTANT -> Enclosure.constant(s.value, variables[0].length);
            case VARIABLE ->
                s.value < Expr.INPUT
                    ? Enclosure.of(variables[(int) s.value])
                    : Enclosure.ofRange(inputs.apply((int) s.value));
            default -> Enclosure.apply(s.op, r[s.a], r[s.b], r[s.c], reach);
          };
    }
    Range[] ranges = new Range[outputs.length];
    for (int k = 0; k < outputs.length; k++) {
      ranges[k] = r[outputs[k]].range();
    }
    return ranges;
  }
}
