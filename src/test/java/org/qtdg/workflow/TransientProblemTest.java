package org.qtdg.workflow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qtdg.base.InputException;
import org.qtdg.base.Warning;
import org.qtdg.base.Workers;
import org.qtdg.casefile.Settings;
import org.qtdg.field.Input;
import org.qtdg.geometry.Quadrature;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Mesh;
import org.qtdg.mesh.topology.MeshBuilder;
import org.qtdg.model.Floating;
import org.qtdg.model.Term;
import org.qtdg.problem.Material;
import org.qtdg.problem.PointSources;
import org.qtdg.problem.Problem;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;

/** A problem's data at each time, and the checks before a run in time. */
class TransientProblemTest {
  private static final Path FILE = Meshes.mesh(Meshes.TWO_SQUARES);
  private static final Mesh MESH = MeshBuilder.build(Meshes.read(FILE));
  private static final double[][] POINT = {{0.3}, {0.6}};
  private static final String TRANSIENT =
      "equation = { diffusion = 1, capacity = 1, initial = 0 }\ntime.end = 4\n";
  private static final Workers WORKERS = new Workers(1);

  private static Problem problem(String... overrides) {
    return Problem.of(MESH, Cases.settings(FILE, TRANSIENT, overrides).model());
  }

  private static CheckedProblem checked(String... overrides) {
    Settings settings = Cases.settings(FILE, TRANSIENT, overrides);
    return CheckedProblem.of(
        Problem.of(MESH, settings.model()), settings.method(), false, false, WORKERS);
  }

  private static List<String> codes(String... overrides) {
    return checked(overrides).warnings().stream().map(Warning::code).toList();
  }

  private static double value(Problem problem, String region, Term term) {
    int cell = Problem.cells(MESH, List.of(region), problem.place())[0];
    return problem.material(cell).field(term).values(cell, POINT)[0][0];
  }

  /** Every number that the scheme takes from a problem, at one point of each cell and face. */
  private static double[] data(Problem problem) {
    Mesh mesh = problem.mesh();
    List<double[]> all = new ArrayList<>();
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      Material material = problem.material(cell);
      for (Term term : Material.DATA) {
        all.addAll(List.of(material.field(term).values(cell, POINT)));
      }
      all.addAll(material.hasExact() ? List.of(material.exactInside(cell, POINT)) : List.of());
      all.add(
          problem.points().in(cell).stream().mapToDouble(PointSources.Source::strength).toArray());
    }
    for (Face face : mesh.faces(any -> true)) {
      Quadrature rule = mesh.quadrature(face, 0);
      all.addAll(List.of(problem.velocities().on(face, rule)));
      Optional.ofNullable(problem.jump(face, rule)).ifPresent(all::add);
      Optional.ofNullable(problem.law(face, rule))
          .ifPresent(
              law ->
                  all.addAll(
                      List.of(
                          law.coefficient(),
                          law.datum(),
                          new double[] {law.holdsValue() ? 1 : 0})));
      Optional.ofNullable(problem.joint(face))
          .map(joint -> joint.law(face, rule))
          .ifPresent(law -> all.addAll(List.of(law.resistance(), law.own(), law.source())));
      if (face.isBoundary() && problem.condition(face).stated() instanceof Floating floating) {
        all.add(new double[] {floating.total(problem.time())});
      }
    }
    return all.stream().flatMapToDouble(Arrays::stream).toArray();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "equation.diffusion=['1 + t', '2 + x * t']",
        "equation.velocity=['t * y', 'sin(t)', 0]",
        "equation.reaction=t * u",
        "region.a.source=if(t > 1, x, 0)",
        "region.b.supply=t^2",
        "equation.exact=x * t;boundary.left.neumann=from-exact",
        "region.a.dirichlet=if(t < 1, 0, t * x^2)",
        "point.well={at = [0.5, 0.5], supply = 't'}",
        "boundary.left.dirichlet=t * y",
        "boundary.left.total_flux=t",
        "boundary.left={supply = 't', robin = {coefficient = 't', ambient = '2 * t'}}",
        "boundary.left.radiation={emissivity = 't / 4', ambient = '300 * t'}",
        "boundary.left={floating = true, supply = 't'}",
        "boundary.left={periodic = 'right', jump = 't'}",
        "equation.velocity=['1 - t', 0];boundary.\"*\"={inflow = 1, outflow = 2}",
        "interface.middle={resistance = 't', ratio = '1 + t', source = 't * y', supply = 't'}",
        "interface.middle.dirichlet=t"
      })
  void theDataAtATimeAreThoseOfTheSteadyCaseWithThatParameter(String keys) {
    String[] overrides = keys.split(";", -1);
    Input u = new Input.Constant(2);
    Problem start = problem(overrides).at(u);
    Problem steady =
        Problem.of(
                MESH,
                Cases.settings(FILE, "equation.diffusion = 1\nparameters.t = 3", overrides).model())
            .at(u);
    assertThat(data(start.atTime(2).atTime(3)))
        .containsExactly(data(steady), within(1e-9))
        .isNotEqualTo(data(start));
    assertThat(data(start.atTime(3).at(u))).containsExactly(data(steady), within(1e-9));
  }

  @Test
  void aSourceThatIsOffIsAbsentAndOtherMaterialsAreKept() {
    Problem start = problem("time.start=1", "region.a.source=(t > 2) * exp(x)");
    assertThat(start.time()).isEqualTo(1);
    assertThat(start.hasMaterial(material -> !material.lacks(Term.SOURCE))).isFalse();
    assertThat(value(start.atTime(3), "a", Term.SOURCE)).isCloseTo(Math.exp(0.3), within(1e-14));
    int other = Problem.cells(MESH, List.of("b"), start.place())[0];
    assertThat(start.atTime(3).material(other)).isSameAs(start.material(other));
  }

  @Test
  void fromExactCountsTheCapacityAtTheExactSolution() {
    Problem then =
        problem(
                "time.start=1",
                "equation={diffusion = 't', capacity = '1 + u', exact = 't^2 * x^2', source = 'from-exact', initial = 'from-exact'}")
            .atTime(2);
    // With u = 0.36 and du/dt = 0.36, the source is (1 + u) du/dt - 2 t^3.
    assertThat(value(then, "a", Term.SOURCE)).isCloseTo(1.36 * 0.36 - 16, within(1e-13));
    assertThat(value(then, "a", Term.INITIAL)).isCloseTo(0.09, within(1e-15));
  }

  @Test
  void aHeldRegionStoresNothingAndStartsAtItsValue() {
    Problem problem = problem("equation.capacity=5", "region.a.dirichlet=7 + t").atTime(1);
    assertThat(value(problem, "a", Term.CAPACITY)).isZero();
    assertThat(value(problem, "a", Term.INITIAL)).isEqualTo(7);
    assertThat(value(problem, "b", Term.CAPACITY)).isEqualTo(5);
  }

  @Test
  void termsInUAreTakenAtTheInitialValueWhereThereIsOne() {
    Problem problem =
        checked(
                "equation={diffusion = 'u', capacity = 0}",
                "region.a={capacity = '2 * u', initial = '10 + x'}",
                "boundary.right.dirichlet=4")
            .problem();
    assertThat(value(problem, "a", Term.CAPACITY)).isCloseTo(20.6, within(1e-12));
    assertThat(value(problem, "b", Term.DIFFUSION)).isCloseTo(4, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      equation={diffusion = 1, initial = 0};region.a.capacity=1 | no 'capacity' is given for 'b'
      equation={diffusion = 1, capacity = 0};region.a.capacity=1 | no 'initial' is given for 'a'
      equation.initial=from-exact | needs the exact solution
      equation.initial=sqrt(x - 1) | equation.initial: has no finite value
      equation.capacity=1 - x | must be positive or 0
      equation.capacity=u - 1 | must be positive or 0
      equation.capacity=0 | its capacity is 0 and only fluxes are given
      equation.initial=steady | asks for a steady state
      boundary.left.neumann=1 / sqrt(t) | boundary.left.neumann at t = 0: has no finite value
      equation.diffusion=t | equation.diffusion at t = 0: is 0
      point.p={at = [1, 1], supply = '1 / t'} | point.p.supply at t = 0: has no finite value
      """)
  void aMistakeIsNamed(String keys, String message) {
    assertThatThrownBy(() -> checked(keys.split(";", -1)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aCapacityFixesTheLevelAndOutweighsANegativeReaction() {
    assertThat(codes("region.b.capacity=0")).isEmpty();
    assertThat(codes("equation.reaction=-1")).isEmpty();
    assertThat(codes("equation.reaction=-1", "region.b.capacity=0"))
        .containsExactly("not-coercive");
    assertThat(codes("equation.reaction=-1", "equation.initial=steady"))
        .containsExactly("not-coercive");
  }

  @Test
  void aFlowIsCheckedAfterTheStartToo() {
    assertThat(codes("boundary.left.dirichlet=1", "equation.velocity=['t', 0]")).isEmpty();
    assertThat(checked("equation.velocity=['sin(pi * t)^2', 0]").warnings())
        .singleElement()
        .extracting(Warning::message)
        .asString()
        .contains("'left' the flow enters", "and t = ");
    assertThat(codes("boundary.left.dirichlet=1", "equation.velocity=['cos(t)', 0]"))
        .containsExactlyInAnyOrder("dirichlet-on-outflow", "neumann-on-inflow");
    assertThat(codes("boundary.\"*\"={inflow = 1, outflow = 0}", "equation.velocity=['cos(t)', 0]"))
        .isEmpty();
    assertThat(codes("boundary.left.dirichlet=1", "region.a.velocity=['t', 0]"))
        .contains("divergent-flow");
  }

  @ParameterizedTest
  @ValueSource(strings = {"capacity", "initial"})
  void aNarrowPeakIsIntegrated(String key) {
    CheckedProblem checked =
        checked("equation." + key + "=exp(-((x - 0.4)^2 + (y - 0.55)^2) / 1e-5)");
    Problem problem = checked.problem();
    double integral = 0;
    for (int cell = 0; cell < MESH.cellCount(); cell++) {
      Quadrature rule = problem.rules().of(cell, 3);
      integral +=
          rule.integral(
              problem
                  .material(cell)
                  .field(key.equals("initial") ? Term.INITIAL : Term.CAPACITY)
                  .values(cell, rule.x())[0]);
    }
    assertThat(integral).isCloseTo(Math.PI * 1e-5, within(1e-8));
    assertThat(checked.warnings()).isEmpty();
    assertThat(checked.provisionalWarnings()).hasSize(key.equals("initial") ? 0 : 1);
  }

  @Test
  void aNarrowSourceThatIsOffAtTheStartIsWarnedOf() {
    assertThat(
            checked("equation.source=t * exp(-((x - 0.4)^2 + (y - 0.55)^2) / 1e-5)")
                .provisionalWarnings())
        .extracting(Warning::code)
        .containsExactly("unresolved-data");
  }

  @Test
  void theMeshIsGradedForASupplyThatIsZeroAtTheStart() {
    Settings settings = Cases.settings(FILE, TRANSIENT, "point.p={at = [0.5, 0.5], supply = 't'}");
    assertThat(new SourceGrading(settings, MESH).mesh().cellCount())
        .isGreaterThan(MESH.cellCount());
  }
}
