package org.qtdg.field;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qtdg.expr.Expr;
import org.qtdg.expr.Monomials;
import org.qtdg.expr.Program;
import org.qtdg.expr.Range;
import org.qtdg.geometry.Frame;
import org.qtdg.geometry.Points;

/** A field that is given by an expression for each component. They are compiled together. */
public final class Formula implements Field {
  private final List<Expr> components;
  private final Program program;
  private final Inputs inputs;

  /** The variables that stand for inputs. */
  private final int[] used;

  private @Nullable Field magnitude;

  public Formula(List<Expr> components, Inputs inputs) {
    this(List.copyOf(components), new Program(components), inputs);
  }

  private Formula(List<Expr> components, Program program, Inputs inputs) {
    this.components = components;
    this.program = program;
    this.inputs = inputs;
    used =
        Arrays.stream(program.variables())
            .filter(variable -> variable >= Expr.INPUT)
            .sorted()
            .toArray();
  }

  /** The same compiled expressions, with other inputs. */
  public Formula with(Inputs others) {
    return new Formula(components, program, others);
  }

  private Input input(int variable) {
    return inputs.all().get((variable - Expr.INPUT) / 4);
  }

  /** The axis of the derivative that a variable stands for, or -1 for the value. */
  private static int axis(int variable) {
    return (variable - Expr.INPUT) % 4 - 1;
  }

  private double[][] withInputSlots(double[][] x) {
    return used.length == 0 ? x : Arrays.copyOf(x, used[used.length - 1] + 1);
  }

  @Override
  public double[][] values(int cell, double[][] x) {
    double[][] variables = withInputSlots(x);
    double[][] gradient = {};
    for (int k = 0; k < used.length; k++) {
      int variable = used[k];
      double[][] points = Points.range(x, 0, inputs.dimension());
      if (axis(variable) >= 0 && (k == 0 || used[k - 1] < variable - axis(variable))) {
        gradient = input(variable).gradient(cell, points);
      }
      variables[variable] =
          axis(variable) < 0 ? input(variable).values(cell, points) : gradient[axis(variable)];
    }
    return program.evaluate(variables);
  }

  @Override
  public double[][] series(int cell, Frame frame, Monomials monomials) {
    return series(new int[] {cell}, new Frame[] {frame}, monomials);
  }

  @Override
  public double[][] series(int[] cells, Frame[] frames, Monomials monomials) {
    int d = frames[0].dimension();
    int lanes = cells.length;
    double[][] x = withInputSlots(Points.zeros(d, monomials.size() * lanes));
    for (int lane = 0; lane < lanes; lane++) {
      for (int i = 0; i < d; i++) {
        x[i][lane] = frames[lane].centre()[i];
        for (int k = 0; k < d; k++) {
          x[i][monomials.linear(k) * lanes + lane] = frames[lane].slope(i, k);
        }
      }
    }
    for (int variable : used) {
      Input input = axis(variable) < 0 ? input(variable) : new Input.Constant(Double.NaN);
      x[variable] = new double[x[0].length];
      for (int lane = 0; lane < lanes; lane++) {
        double[] own = input.series(cells[lane], frames[lane], monomials);
        for (int i = 0; i < monomials.size(); i++) {
          x[variable][i * lanes + lane] = own[i];
        }
      }
    }
    return program.expand(monomials, x);
  }

  @Override
  public Range[] range(int cell, double[][] corners, double reach) {
    return program.enclose(
        corners,
        variable ->
            (axis(variable) < 0 ? input(variable) : new Input.Constant(0))
                .range(cell, Points.range(corners, 0, inputs.dimension())),
        reach);
  }

  @Override
  public synchronized Field magnitude() {
    if (magnitude == null) {
      magnitude = new Formula(components.stream().map(Expr::magnitude).toList(), inputs);
    }
    return magnitude;
  }

  @Override
  public boolean jumps() {
    for (int variable : used) {
      if (input(variable).jumps()) {
        return true;
      }
    }
    return program.jumps();
  }

  @Override
  public boolean dependsOnTheCell() {
    return used.length > 0;
  }

  @Override
  public boolean isPolynomial(int greatestDegree) {
    for (Expr component : components) {
      if (!component.isPolynomial(greatestDegree)) {
        return false;
      }
    }
    return true;
  }
}
