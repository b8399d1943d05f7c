package org.qtdg.flow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.qtdg.dg.Solution;
import org.qtdg.expr.Monomials;
import org.qtdg.expr.Range;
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
  private final int[] localCell;

  /**
   * The head is defined on some {@code cells} of the mesh, and {@code others} has the case's data.
   */
  public SolvedFlow(Solution head, Mesh whole, int[] cells, Inputs others) {
    this.head = head;
    this.whole = whole;
    this.cells = cells;
    localCell = new int[whole.cells().size()];
    Arrays.fill(localCell, -1);
    for (int k = 0; k < cells.length; k++) {
      localCell[cells[k]] = k;
    }
    List<Input> all = new ArrayList<>();
    for (int i = 0; i < 3; i++) {
      int axis = i;
      all.add(
          new RestrictedInput(
              (cell, x) -> velocity(cell, x)[axis], (cell, x) -> velocityGradient(cell, x, axis)) {
            /**
             * The cells resolve their own flow, so the search for rough data takes it as a
             * constant.
             */
            @Override
            public Range range(int cell, double[][] corners) {
              return super.range(cell, Points.single(Points.mean(corners)));
            }
          });
    }
    all.add(new RestrictedInput(head::values, (cell, x) -> head.withGradient(cell, x).gradient()));
    Problem problem = head.problem();
    // The model is asked, since the source that balances a pure Neumann problem is no real one.
    boolean hasSources =
        problem
            .model()
            .allRegions()
            .anyMatch(
                region ->
                    region.supply() != null
                        || region.terms().containsKey(Term.SOURCE)
                        || region.terms().containsKey(Term.REACTION));
    all.add(
        !hasSources
            ? new Input.Constant(0)
            : new RestrictedInput(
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

  /** The velocity in the user's three axes. */
  private double[][] velocity(int cell, double[][] x) {
    return flux(cell, x, head.withGradient(cell, x).gradient());
  }

  private double[][] flux(int cell, double[][] x, double[][] gradient) {
    Coefficients c =
        head.problem().material(cell).unchecked(cell, x, head.mesh().cell(cell).elements().get(0));
    return Arrays.stream(whole.embedding().vectorsToUser(c.diffuse(gradient)))
        .map(component -> Vectors.scaled(-1, component))
        .toArray(double[][]::new);
  }

  /** It leaves out the gradient of K, which is enough for the error estimate, its only user. */
  private double[][] velocityGradient(int cell, double[][] x, int axis) {
    return Arrays.stream(head.hessian(cell, x))
        .map(row -> flux(cell, x, row)[axis])
        .toArray(double[][]::new);
  }

  @Override
  public Inputs onFace(Inputs inside, Face face, Quadrature rule) {
    int cell = localCell[face.cell()];
    if (cell < 0) {
      return inside;
    }
    Face same = head.mesh().cell(cell).faces().get(facePosition(face));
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
                    new RestrictedInput(
                        (any, x) -> Points.plus(v[k], 1, Vectors.product(missing, normals[k])),
                        (any, x) -> velocityGradient(cell, x, k)))
            .toList());
  }

  /**
   * The position of a face in its cell. Groups and periodic links change faces, but keep their
   * order.
   */
  private int facePosition(Face face) {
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
    return localCell[cell] < 0 ? List.of() : head.problem().points().in(localCell[cell]);
  }

  /** A scalar that is given on the flow's own cells. */
  private class RestrictedInput implements Input {
    private final BiFunction<Integer, double[][], double[]> values;
    private final BiFunction<Integer, double[][], double[][]> gradient;

    RestrictedInput(
        BiFunction<Integer, double[][], double[]> values,
        BiFunction<Integer, double[][], double[][]> gradient) {
      this.values = values;
      this.gradient = gradient;
    }

    @Override
    public double[] values(int cell, double[][] x) {
      return localCell[cell] < 0 ? new double[x[0].length] : values.apply(localCell[cell], x);
    }

    @Override
    public double[][] gradient(int cell, double[][] x) {
      return localCell[cell] < 0
          ? Points.zeros(x.length, x[0].length)
          : gradient.apply(localCell[cell], x);
    }

    @Override
    public double[] series(int cell, Frame frame, Monomials monomials) {
      return localCell[cell] < 0
          ? new double[monomials.size()]
          : Input.super.series(cell, frame, monomials);
    }
  }
}
