package org.qtdg.space;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.qtdg.base.Workers;
import org.qtdg.expr.Expr;
import org.qtdg.expr.Monomials;
import org.qtdg.expr.Program;
import org.qtdg.geometry.Frame;
import org.qtdg.geometry.Quadrature;
import org.qtdg.linalg.Matrix;
import org.qtdg.linalg.Vectors;
import org.qtdg.linalg.batch.MatrixBatch;
import org.qtdg.linalg.dense.Dense;
import org.qtdg.mesh.Mesh;
import org.qtdg.mesh.topology.MeshBuilder;
import org.qtdg.model.Term;
import org.qtdg.outcome.Outcome;
import org.qtdg.polynomial.MonomialTable;
import org.qtdg.problem.Coefficients;
import org.qtdg.problem.Material;
import org.qtdg.problem.Problem;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;
import org.qtdg.velocity.DiscreteVelocity;

/** The defining property of each basis, checked by symbolic differentiation of its functions. */
class LocalSpacesTest {
  private static final int DEGREE = 5;
  private static final String EQUATION =
      """
      parameters.nu = 1
      boundary."*".dirichlet = 0
      [equation]
      diffusion = [["nu * (2 + x)", "nu * x * y", 0], ["nu * x * y", "nu * exp(y)", "nu / 5"], [0, "nu / 5", "nu"]]
      reaction = "1 / (2 + x)"
      source = "cos(x + y - z)"
      """;

  private record Built(Problem problem, CellBatch cell, LocalBases spaces, Monomials monomials) {
    int size() {
      return spaces.functions().rows;
    }

    Frame frame() {
      return cell.frames().each()[0];
    }

    Expr function(int row) {
      Expr sum = Expr.ZERO;
      for (int a = 0; a < monomials.size(); a++) {
        Expr term =
            Expr.constant(
                MatrixBatch.stack(spaces.functions(), spaces.particular()).get(row, a, 0));
        for (int k = 0; k < monomials.dimension(); k++) {
          Expr xi = Expr.ZERO;
          for (int i = 0; i < monomials.dimension(); i++) {
            xi =
                xi.plus(
                    Expr.variable(i)
                        .minus(Expr.constant(frame().centre()[i]))
                        .times(frame().rows()[k][i]));
          }
          term =
              Collections.nCopies(monomials.exponents(k)[a], xi).stream().reduce(term, Expr::times);
        }
        sum = sum.plus(term);
      }
      return sum;
    }

    /** L v for a basis function, and L v - f for the particular solution. */
    Expr residual(int row) {
      Material material = problem.material(0);
      int d = monomials.dimension();
      Expr v = function(row);
      Expr sum = material.formula(Term.REACTION).get(0).times(v);
      for (int i = 0; i < d; i++) {
        Expr flux = material.formula(Term.VELOCITY).get(i).times(v);
        for (int j = 0; j < d; j++) {
          flux = flux.minus(material.formula(Term.DIFFUSION).get(i * d + j).times(v.derivative(j)));
        }
        sum = sum.plus(flux.derivative(i));
      }
      return row < size() ? sum : sum.minus(material.formula(Term.SOURCE).get(0));
    }
  }

  private static Built build(String script, double nu, SpaceKind kind) {
    return build(script, kind, DEGREE + 3, List.of("'1 + x'", "'sin(y)'", "'z * x'"), EQUATION, nu);
  }

  private static Built build(
      String script,
      SpaceKind kind,
      int degreeOfRules,
      List<String> beta,
      String equation,
      double nu) {
    Path file = Meshes.of(script, "h = 0.2;");
    Mesh mesh = MeshBuilder.build(Meshes.read(file));
    String velocity = beta.subList(0, mesh.dimension()).toString();
    Problem problem =
        Problem.of(
            mesh,
            Cases.settings(file, equation, "parameters.nu=" + nu, "equation.velocity=" + velocity)
                .model());
    List<CellBatch> batches = new ArrayList<>();
    CellBatch.forEach(
        new DiscreteVelocity(problem, degreeOfRules, new Workers(1)), 0, 1, batches::add);
    CellBatch cell = batches.get(0);
    return new Built(
        problem,
        cell,
        new BasisBuilder(mesh, kind, DEGREE, false).build(cell, Set.of()),
        Monomials.of(mesh.dimension(), DEGREE));
  }

  @ParameterizedTest
  @CsvSource({
    "segment, 1, 2",
    "square, 1, 11",
    "cube, 1, 36",
    "segment, 1e-9, 2",
    "square, 1e-9, 11",
    "cube, 1e-9, 36"
  })
  void quasiTrefftzResidualsVanishAtTheBarycentreToOrderPMinusTwo(
      String script, double nu, int size) {
    Built built = build(script, nu, SpaceKind.QUASI_TREFFTZ);
    assertThat(built.size()).isEqualTo(size);
    int d = built.monomials.dimension();
    Monomials orders = Monomials.of(d, DEGREE - 2);
    double[][] x = new double[d][orders.size()];
    for (int k = 0; k < d; k++) {
      x[k][0] = built.frame().centre()[k];
      x[k][orders.linear(k)] = 0.02;
    }
    for (int row = 0; row <= size; row++) {
      assertThat(Vectors.largest(Program.of(built.residual(row)).expand(orders, x)[0]))
          .isLessThan(1e-9);
    }
  }

  @ParameterizedTest
  @CsvSource({"segment, 1", "square, 1", "cube, 1", "square, 1e-9"})
  void embeddedResidualsAreOrthogonalToDegreePMinusTwo(String script, double nu) {
    assertResidualsAreOrthogonal(build(script, nu, SpaceKind.EMBEDDED_TREFFTZ));
  }

  /** The faces then have the fewest points that integrate the constraints exactly. */
  @ParameterizedTest
  @CsvSource({"square", "cube"})
  void embeddedResidualsAreOrthogonalWithConstantCoefficients(String script) {
    String equation =
        """
        parameters.nu = 1
        boundary."*".dirichlet = 0
        equation = { diffusion = [[2, 1, 0], [1, 3, 0], [0, 0, "nu"]], reaction = 2, source = 1 }
        """;
    assertResidualsAreOrthogonal(
        build(script, SpaceKind.EMBEDDED_TREFFTZ, DEGREE, List.of("3", "-2", "1"), equation, 1));
  }

  private static void assertResidualsAreOrthogonal(Built built) {
    Quadrature rule = built.cell.volume();
    Matrix tests =
        MonomialTable.values(
                Monomials.of(rule.x().length, DEGREE - 2), built.cell.frames().toLocal(rule.x()))
            .lane(0);
    for (int row = 0; row <= built.size(); row++) {
      double[] moments = new double[tests.rows];
      tests.multiplyAdd(
          1 / rule.measure(),
          Vectors.product(rule.weights(), Program.of(built.residual(row)).evaluate(rule.x())[0]),
          0,
          moments,
          0);
      assertThat(Vectors.largest(moments)).isLessThan(1e-8);
    }
  }

  @ParameterizedTest
  @EnumSource(SpaceKind.class)
  void basesAreOrthonormalAndTheParticularSolutionIsOrthogonalToThem(SpaceKind kind) {
    Built built = build("square", 1, kind);
    Quadrature rule = built.cell.volume();
    double[][] values =
        new Program(IntStream.rangeClosed(0, built.size()).mapToObj(built::function).toList())
            .evaluate(rule.x());
    for (int i = 0; i < built.size(); i++) {
      for (int j = 0; j < values.length; j++) {
        assertThat(rule.integral(Vectors.product(values[i], values[j])) / rule.measure())
            .isCloseTo(i == j ? 1 : 0, within(1e-10));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"segment, 1", "square, 1", "cube, 1", "square, 1e-4"})
  void theRecurrenceSpansTheSameSpaceAsQrOrDeclines(String script, double nu) {
    Built built = build(script, nu, SpaceKind.QUASI_TREFFTZ);
    Coefficients series =
        built
            .problem
            .material(0)
            .series(built.cell.cells(), built.cell.frames().each(), built.monomials);
    TrefftzConstraints taylor =
        TrefftzConstraints.taylor(
            FrameCoefficients.of(series, built.cell::rows, built.cell.frames()),
            TermMaps.strong(built.monomials));
    Matrix rows = new Recurrence(built.monomials).solve(taylor).lane(0).copy();
    int n = built.size();
    Matrix qr = taylor.solveByQr(0);
    assertThat(Arrays.equals(rows.data, qr.data)).isEqualTo(nu != 1);
    // Projecting onto the orthonormal rows of QR leaves nothing but its own particular solution.
    Dense.multiply(
        -1,
        Dense.multiply(1, rows, false, qr.rows(0, n), true, 0, new Matrix(n + 1, n)),
        false,
        qr.rows(0, n),
        false,
        1,
        rows);
    rows.rows(n, 1).add(-1, qr.rows(n, 1));
    assertThat(rows.squaredNorm()).isLessThan(1e-24);
  }

  @Test
  void aCellWithoutATaylorSeriesTakesTheMomentConditions() {
    // The middle cell's barycentre is the singular point of -u'' = |x - 1/2|^2.5.
    Outcome outcome =
        Cases.solve(
            Meshes.of("segment", "h = 1/9;"),
            """
        equation = { diffusion = 1, source = "abs(x - 0.5)^2.5", exact = "-abs(x - 0.5)^4.5 / 15.75" }
        boundary."*".dirichlet = "from-exact"
        method.degree = 7
        """);
    assertThat(Cases.l2(outcome)).isLessThan(2e-8);
  }
}
