package org.qtdg.dg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qtdg.base.Progress;
import org.qtdg.base.Ranks;
import org.qtdg.base.Workers;
import org.qtdg.casefile.Settings;
import org.qtdg.linalg.BlockMatrix;
import org.qtdg.mesh.MeshFile;
import org.qtdg.mesh.topology.MeshBuilder;
import org.qtdg.outcome.Outcome;
import org.qtdg.problem.Problem;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;
import org.qtdg.velocity.DiscreteVelocity;

/** The automatic penalty needs no tuning, and nothing depends on units, position or numbering. */
class RobustnessTest {
  /**
   * In the coordinates a and b of the unmoved square. The data are polynomials, so quadrature is
   * exact.
   */
  private static final String MOVED =
      """
      [parameters]
      a = "(c * (x - x0) + s * (y - y0)) / L"
      b = "(c * (y - y0) - s * (x - x0)) / L"

      [equation]
      diffusion = "k * L^2 * (1 + a)"
      velocity = ["k * L * (3*c - s)", "k * L * (3*s + c)"]
      source = "k * (1 + a*b)"

      [boundary]
      left.dirichlet = "b"
      bottom.robin = { coefficient = "4 * k * L", ambient = 2 }

      [output.probes]
      P = ["x0 + L * (0.7*c - 0.4*s)", "y0 + L * (0.7*s + 0.4*c)"]
      """;

  private static Outcome moved(MeshFile file, double angle, double length, double shift, double k) {
    double c = Math.cos(angle);
    double s = Math.sin(angle);
    MeshFile mesh =
        Meshes.moved(
            file,
            new double[][] {{length * c, -length * s, 0}, {length * s, length * c, 0}, {0, 0, 1}},
            shift * length,
            -shift * length,
            0);
    return Cases.solve(
        mesh,
        MOVED,
        "parameters.c=" + c,
        "parameters.s=" + s,
        "parameters.L=" + length,
        "parameters.k=" + k,
        "parameters.x0=" + shift * length,
        "parameters.y0=" + -shift * length);
  }

  /** The elements in another order, each with its vertices in another order and orientation. */
  private static MeshFile renumbered(MeshFile file, Random random) {
    List<MeshFile.Entry> entries = new ArrayList<>();
    for (MeshFile.Entry e : file.entries()) {
      List<Integer> nodes = new ArrayList<>(Arrays.stream(e.nodes()).boxed().toList());
      Collections.shuffle(nodes, random);
      entries.add(
          new MeshFile.Entry(
              e.shape(), 1, nodes.stream().mapToInt(i -> i).toArray(), e.tag(), e.label()));
    }
    Collections.shuffle(entries, random);
    return new MeshFile(file.name(), file.nodes(), entries, file.groups(), 2, List.of());
  }

  @Property(seed = "3", tries = 25)
  void rotatingScalingShiftingAndRenumberingChangeNothing(
      @ForAll @DoubleRange(max = 6.28) double angle,
      @ForAll @IntRange(min = -9, max = 6) int size,
      @ForAll @IntRange(min = -2, max = 5) int distance,
      @ForAll @IntRange(min = -15, max = 12) int rate,
      @ForAll long seed) {
    MeshFile file = Meshes.read(Meshes.square(0.25));
    Outcome plain = moved(file, 0, 1, 0, 1);
    double length = Math.pow(10, size);
    double k = Math.pow(10, rate);
    Outcome other =
        moved(renumbered(file, new Random(seed)), angle, length, Math.pow(10, distance), k);
    assertThat(Cases.probe(other, "P")).isCloseTo(Cases.probe(plain, "P"), withinPercentage(1e-7));
    assertThat(Cases.flux(other, "left") / (k * length * length))
        .isCloseTo(Cases.flux(plain, "left"), withinPercentage(1e-6));
    assertThat(other.warnings()).isEmpty();
  }

  /** Whether the symmetric part of the matrix is positive definite. */
  private static boolean isCoercive(MeshFile file, String... overrides) {
    Settings settings = Cases.settings(Path.of("pom.xml"), Cases.CUBIC, overrides);
    Problem problem = Problem.of(MeshBuilder.build(file), settings.model());
    try (Workers workers = new Workers(2)) {
      BlockMatrix a =
          DiscreteOperator.assemble(
                  new DiscreteVelocity(problem, settings.method().degree(), workers),
                  settings.method(),
                  DiscreteOperator.layout(problem.mesh(), settings.method()),
                  false,
                  Set.of(),
                  Ranks.ALONE,
                  workers,
                  Progress.NONE)
              .operator()
              .matrix()
              .toBlockMatrix();
      int b = a.blockSize();
      DMatrixRMaj symmetric = new DMatrixRMaj(a.size(), a.size());
      for (int i = 0; i < a.size(); i++) {
        for (int k = 0; k < a.rows()[i / b].columns; k++) {
          int j = a.columns()[i / b][k / b] * b + k % b;
          symmetric.add(i, j, a.rows()[i / b].get(i % b, k));
          symmetric.add(j, i, a.rows()[i / b].get(i % b, k));
        }
      }
      return MatrixFeatures_DDRM.isPositiveDefinite(symmetric);
    }
  }

  /** Squeezes the mesh along a direction that is no axis. */
  private static MeshFile squeezed(MeshFile file, double factor) {
    double[] n =
        file.modelDimension() == 3
            ? new double[] {0.48, 0.6, 0.64}
            : new double[] {0.6, file.modelDimension() == 2 ? 0.8 : 0, 0};
    double[][] matrix = new double[3][3];
    IntStream.range(0, 9)
        .forEach(
            k -> matrix[k / 3][k % 3] = (k % 4 == 0 ? 1 : 0) + (factor - 1) * n[k / 3] * n[k % 3]);
    return Meshes.moved(file, matrix, 0, 0, 0);
  }

  @ParameterizedTest
  @MethodSource("org.qtdg.testing.Meshes#shapes")
  void theAutomaticPenaltyIsCoerciveOnEveryShape(String script, String constants) {
    MeshFile file = Meshes.read(Meshes.of(script, constants));
    for (String diffusion :
        List.of(
            "1",
            "exp(9 * x)",
            "[[500000.5, 499999.5, 0], [499999.5, 500000.5, 0], [0, 0, 1]]",
            "if(x < 0.5, 1, 1e8)")) {
      for (double factor : new double[] {1, 1e-3}) {
        assertThat(isCoercive(squeezed(file, factor), "equation.diffusion=" + diffusion))
            .as(diffusion + " squeezed by " + factor)
            .isTrue();
      }
    }
    assertThat(isCoercive(file, "method.penalty=0.5")).isFalse();
  }

  @ParameterizedTest
  @MethodSource("org.qtdg.testing.Meshes#shapes")
  void stretchedCellsAndAnisotropyKeepAPolynomial(String script, String constants) {
    MeshFile file = Meshes.read(Meshes.of(script, constants));
    for (String space : List.of("quasi-trefftz", "embedded-trefftz")) {
      String[] common = {
        "equation.source=from-exact",
        "method.degree=5",
        "method.space=" + space,
        "equation.diffusion=[1e6, 1, 1]"
      };
      assertThat(Cases.errors(Cases.solve(file, Cases.CUBIC, common)).max()).isLessThan(1e-7);
      assertThat(
              Cases.errors(Cases.solve(squeezed(file, 1e-3), Cases.CUBIC, Arrays.copyOf(common, 3)))
                  .max())
          .isLessThan(1e-7);
      assertThat(Cases.errors(Cases.solve(squeezed(file, 1e-3), Cases.CUBIC, common)).max())
          .isLessThan(1e-5);
    }
  }

  @Test
  void aSliverAmongGoodCellsDoesNoHarm() {
    // The middle node of the square is all but on its lower side.
    MeshFile file = Meshes.read(Meshes.square(1));
    file.nodes()[1][4] = 1e-6;
    assertThat(isCoercive(file)).isTrue();
    assertThat(Cases.errors(Cases.solve(file, Cases.CUBIC)).max()).isLessThan(1e-7);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-8, 1e8})
  void aHugeJumpInKKeepsTheSmallFlux(double k) {
    Outcome regions =
        Cases.solve(Meshes.mesh(Meshes.TWO_SQUARES), Cases.RAMP, "region.a.diffusion=" + k);
    // The same jump inside one formula must be seen from the right side on each face.
    Outcome formula =
        Cases.solve(
            Meshes.mesh(Meshes.TWO_SQUARES),
            Cases.RAMP,
            "equation.diffusion=if(x < 1, " + k + ", 1)");
    for (Outcome outcome : List.of(regions, formula)) {
      assertThat(Cases.flux(outcome, "left")).isCloseTo(k / (1 + k), withinPercentage(1e-6));
      assertThat(Cases.flux(outcome, "right")).isCloseTo(-k / (1 + k), withinPercentage(1e-2));
      assertThat(outcome.warnings()).isEmpty();
    }
  }

  @Test
  void aGivenPenaltyBelowTheStableOneIsReported() {
    assertThat(Cases.codes(Cases.solve(Meshes.square(0.25), Cases.CUBIC, "method.penalty=2")))
        .containsExactly("low-penalty");
    assertThat(
            Cases.codes(
                Cases.solve(
                    Meshes.square(0.25), Cases.CUBIC, "method.penalty=2", "method.scheme=nipg")))
        .isEmpty();
    assertThat(Cases.codes(Cases.solve(Meshes.square(0.25), Cases.CUBIC, "method.penalty=72")))
        .isEmpty();
  }

  @Test
  void aJumpInTheVelocityConservesTheTotalFlux() {
    // Upstream of the jump u falls from 1 to 1/2 in a layer of width K, and downstream it is 1/2.
    String flow =
        "region.a.velocity = [1, 0]\nregion.b.velocity = [2, 0]\nboundary.left.total_flux = -1\noutput.probes = { A = [0.9, 0.5], B = [1.5, 0.5] }\n";
    for (double k : new double[] {1e-9, 0.5}) {
      Outcome outcome =
          Cases.solve(
              Meshes.mesh(Meshes.TWO_SQUARES), flow, "equation.diffusion=" + k, "method.degree=6");
      assertThat(Cases.probe(outcome, "A")).isCloseTo(1 - 0.5 * Math.exp(-0.1 / k), within(1e-6));
      assertThat(Cases.probe(outcome, "B")).isCloseTo(0.5, within(1e-6));
    }
  }
}
