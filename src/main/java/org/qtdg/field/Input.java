package org.qtdg.field;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.function.IntToDoubleFunction;
import org.qtdg.expr.Monomials;
import org.qtdg.expr.Range;
import org.qtdg.geometry.Frame;
import org.qtdg.geometry.Points;

/** A scalar field that expressions use by name, such as u. It is evaluated cell by cell. */
public interface Input {
  double[] values(int cell, double[][] x);

  /** The gradient, as {@code [axis][point]}. */
  double[][] gradient(int cell, double[][] x);

  /** The Taylor series, as in {@link Field#series}. By default there is none. */
  default double[] series(int cell, Frame frame, Monomials monomials) {
    double[] none = new double[monomials.size()];
    Arrays.fill(none, Double.NaN);
    return none;
  }

  /** The range in a cell. By default it is that at the corners, and counts as smooth. */
  default Range range(int cell, double[][] corners) {
    DoubleSummaryStatistics range = Arrays.stream(values(cell, corners)).summaryStatistics();
    return new Range(range.getMin(), range.getMax(), 0);
  }

  /** Whether it can jump between two cells by more than its error. */
  default boolean jumps() {
    return false;
  }

  /** An input that is constant in each cell. */
  static Input byCell(IntToDoubleFunction value) {
    return new Input() {
      @Override
      public double[] values(int cell, double[][] x) {
        return new Constant(value.applyAsDouble(cell)).values(cell, x);
      }

      @Override
      public double[][] gradient(int cell, double[][] x) {
        return Points.zeros(x.length, x[0].length);
      }

      @Override
      public double[] series(int cell, Frame frame, Monomials monomials) {
        return new Constant(value.applyAsDouble(cell)).series(cell, frame, monomials);
      }
    };
  }

  /** A constant. Its range reaches to {@code other}, so that it can stand for an interval. */
  record Constant(double value, double other) implements Input {
    public Constant(double value) {
      this(value, value);
    }

    @Override
    public double[] values(int cell, double[][] x) {
      double[] values = new double[x[0].length];
      Arrays.fill(values, value);
      return values;
    }

    @Override
    public double[][] gradient(int cell, double[][] x) {
      return Points.zeros(x.length, x[0].length);
    }

    @Override
    public double[] series(int cell, Frame frame, Monomials monomials) {
      return Arrays.copyOf(new double[] {value}, monomials.size());
    }

    @Override
    public Range range(int cell, double[][] corners) {
      return new Range(Math.min(value, other), Math.max(value, other), 0);
    }
  }
}
