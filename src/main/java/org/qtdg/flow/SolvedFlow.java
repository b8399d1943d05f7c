package org.qtdg.flow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qtdg.dg.Solution;
import org.qtdg.expr.Monomials;
import org.qtdg.field.Input;
import org.qtdg.field.Inputs;
import org.qtdg.geometry.Frame;
import org.qtdg.geometry.Points;
import org.qtdg.geometry.Quadrature;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Mesh;
import org.qtdg.model.Term;
import org.qtdg.problem.Coefficients;
import org.qtdg.problem.KnownFields;
import org.qtdg.problem.PointSources;
import org.qtdg.problem.Problem;

/** The velocity -K grad h of a solved head. Outside its regions it is 0. */
public final class SolvedFlow implements KnownFields {
  private final Solution head;
  private final Mesh whole;
  private final int[] cells;
  private final Inputs inputs;

  /** For each cell of the whole mesh, its number in the flow's mesh, or -1. */
  private final int[] own;

  /** The head is on some {@code cells} of a mesh. {@code others} has the case's data. */
  public SolvedFlow(Solution head, Mesh whole, int[] cells, Inputs others) {
    this.head = head;
    this.whole = whole;
    this.cells = cells;
    own = new int[whole.cells().size()];
    Arrays.fill(own, -1);
    for (int k = 0; k < cells.length; k++) {
      own[cells[k]] = k;
    }
    List<Input> all = new ArrayList<>();
    for (int i = 0; i < 3; i++) {
      int axis = i;
      all.add(new Part((cell, x) -> velocity(cell, x)[axis], (cell, x) -> slopes(cell, x, axis)));
    }
    all.add(new Part(head::values, (cell, x) -> head.withGradient(cell, x).gradient()));
    Problem problem = head.problem();
    // By the model, since what evens out a floating problem is no source of fluid.
    boolean spreads =
        Stream.concat(Stream.of(problem.model().equation()), problem.model().regions().stream())
            .anyMatch(
                region ->
                    region.supply() != null
                        || region.terms().containsKey(Term.SOURCE)
                        || region.terms().containsKey(Term.REACTION));
    all.add(
        !spreads
            ? new Input.Constant(0)
            : new Part(
                (cell, x) -> {
                  Coefficients c = problem.material(cell).inside(cell, x);
                  return Points.plus(
                      c.source(), -1, Vectors.product(c.reaction(), head.values(cell, x)));
                },
                (cell, x) -> Points.zeros(x.length, x[0].length)));
    inputs = others.with(Inputs.FLOW, all);
  }

  /** The same flow from another solution for the head. */
  public SolvedFlow with(Solution other) {
    return new SolvedFlow(other, whole, cells, inputs);
  }

  /** The cells of the whole mesh that it flows in. */
  public int[] cells() {
    return cells;
  }

  @Override
  public Inputs inputs() {
    return inputs;
  }

  /** In the user's three axes. */
  private double[][] velocity(int cell, double[][] x) {
    return against(cell, x, head.withGradient(cell, x).gradient());
  }

  private double[][] against(int cell, double[][] x, double[][] gradient) {
    Coefficients c =
        head.problem().material(cell).unchecked(cell, x, head.mesh().cell(cell).elements().get(0));
    return Arrays.stream(whole.embedding().vectorsToUser(c.diffuse(gradient)))
        .map(component -> Vectors.scaled(-1, component))
        .toArray(double[][]::new);
  }

  /** Without the slope of K. Only the error estimate asks. */
  private double[][] slopes(int cell, double[][] x, int axis) {
    return Arrays.stream(head.hessian(cell, x))
        .map(row -> against(cell, x, row)[axis])
        .toArray(double[][]::new);
  }

  @Override
  public Inputs onFace(Inputs inside, Face face, Quadrature rule) {
    int cell = own[face.cell()];
    if (cell < 0) {
      return inside;
    }
    Face same = head.mesh().cell(cell).faces().get(position(face));
    double[][] v = velocity(cell, rule.x());
    double[][] normals = whole.embedding().vectorsToUser(rule.normals());
    double[] missing =
        Points.plus(
            head.flux(same, rule),
            -1,
            new Quadrature(rule.x(), rule.weights(), normals).normalPart(v));
    return inside.with(
        Inputs.FLOW,
        IntStream.range(0, 3)
            .mapToObj(
                k ->
                    new Part(
                        (any, x) -> Points.plus(v[k], 1, Vectors.product(missing, normals[k])),
                        (any, x) -> slopes(cell, x, k)))
            .toList());
  }

  /** Groups and periodic links change faces, but not their order. */
  private int position(Face face) {
    List<Face> faces = whole.cell(face.cell()).faces();
    for (int k = 0; ; k++) {
      Face other = faces.get(k);
      if (other.element().equals(face.element())
          && other.side() == face.side()
          && (other.isBoundary()
              || (other.neighbour() == face.neighbour() && other.twin() == face.twin()))
          && other.isBoundary() == face.isOutline()) {
        return k;
      }
    }
  }

  @Override
  public List<PointSources.Source> wells(int cell) {
    return own[cell] < 0 ? List.of() : head.problem().points().in(own[cell]);
  }

  /** A scalar that is given on the flow's own cells. */
  private final class Part implements Input {
    private final BiFunction<Integer, double[][], double[]> values;
    private final BiFunction<Integer, double[][], double[][]> gradient;

    Part(
        BiFunction<Integer, double[][], double[]> values,
        BiFunction<Integer, double[][], double[][]> gradient) {
      this.values = values;
      this.gradient = gradient;
    }

    @Override
    public double[] values(int cell, double[][] x) {
      return own[cell] < 0 ? new double[x[0].length] : values.apply(own[cell], x);
    }

    @Override
    public double[][] gradient(int cell, double[][] x) {
      return own[cell] < 0 ? Points.zeros(x.length, x[0].length) : gradient.apply(own[cell], x);
    }

    @Override
    public double[] series(int cell, Frame frame, Monomials monomials) {
      return own[cell] < 0
          ? new double[monomials.size()]
          : Input.super.series(cell, frame, monomials);
    }
  }
}
