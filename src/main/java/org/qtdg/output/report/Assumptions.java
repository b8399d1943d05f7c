package org.qtdg.output.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.qtdg.base.Text;
import org.qtdg.mesh.Mesh;
import org.qtdg.mesh.Symmetry;
import org.qtdg.model.Condition;
import org.qtdg.model.Floating;
import org.qtdg.model.FluxSum;
import org.qtdg.model.Model;
import org.qtdg.model.Periodic;
import org.qtdg.model.Radiation;
import org.qtdg.model.Robin;
import org.qtdg.model.Supply;
import org.qtdg.model.Term;
import org.qtdg.model.Unknown;
import org.qtdg.model.Value;
import org.qtdg.outcome.CaseCheck;
import org.qtdg.problem.Problem;
import org.qtdg.problem.check.InflowCheck;

/** What a case's model takes for granted. No error bar counts any of it. */
public final class Assumptions {
  static final String TITLE = "The model assumes";

  /** A longer list of groups is cut short, since an assembly may have hundreds. */
  private static final int MOST_NAMED = 8;

  private final List<String> lines = new ArrayList<>();
  private final Problem problem;
  private final Model model;
  private final Mesh mesh;

  private Assumptions(CaseCheck caseCheck) {
    problem = caseCheck.problem();
    model = problem.model();
    mesh = problem.mesh();
    time();
    geometry();
    materials();
    boundaries(caseCheck.inflow());
    flow(caseCheck);
  }

  /** A sentence for each assumption that applies. */
  static List<String> of(CaseCheck caseCheck) {
    return new Assumptions(caseCheck).lines;
  }

  /** The list under its title, for the terminal. */
  public static String text(CaseCheck caseCheck) {
    return Text.printable(
        of(caseCheck).stream().collect(Collectors.joining("\n  - ", TITLE + "\n  - ", "\n")));
  }

  private void time() {
    lines.add(
        model.options().time().isEmpty()
            ? "The state is steady."
            : "The state is transient, and starts from "
                + (model.hasSteadyState() ? "the steady one." : "the initial values."));
    note(
        model.options().time().isPresent()
            && problem.hasMaterial(material -> material.lacks(Term.CAPACITY)),
        "What has no capacity follows its surroundings at once.");
  }

  private void geometry() {
    if (mesh.symmetry() == Symmetry.SPHERICAL) {
      lines.add("The body is spherically symmetric. Totals are for the whole sphere.");
    } else if (mesh.isRadial()) {
      lines.add(
          mesh.dimension() == 1
              ? "The body is a long cylinder, and varies only with the radius. Totals are per unit length."
              : "The body is axisymmetric. Totals are for the whole revolution.");
    } else {
      note(
          mesh.dimension() == 2,
          "The body is 2D: nothing varies with depth. Totals are per unit depth.");
      note(
          mesh.dimension() == 1,
          "The body is 1D: nothing varies across it. Totals are per unit area.");
    }
  }

  private void materials() {
    note(
        Stream.of(Term.DIFFUSION, Term.CAPACITY).flatMap(model::values).noneMatch(Value::usesU),
        model.options().time().isPresent()
            ? "K and the capacity do not depend on u."
            : "K does not depend on u.");
    note(
        model.options().glue().isPresent()
            || mesh.facesBetweenRegions().stream().anyMatch(face -> problem.joint(face) == null),
        "Regions that touch are in perfect contact"
            + (model.interfaces().isEmpty() ? "." : ", unless an interface says otherwise."));
    note(
        model.allRegions().anyMatch(region -> region.supply() != null)
            || model.interfaces().stream()
                .anyMatch(table -> table.data().containsKey(Model.Interface.Datum.SUPPLY))
            || conditions().anyMatch(Supply.class::isInstance),
        "A supply is spread evenly over its group.");
    note(
        !model.points().isEmpty() && mesh.dimension() > 1,
        "A point source has no size, so u is unbounded at it.");
  }

  private void boundaries(InflowCheck inflow) {
    if (model.boundaries().stream().noneMatch(table -> table.name().equals(Model.OTHERS))) {
      List<String> bare =
          inflow.faces().stream()
              .map(InflowCheck.Verdict::face)
              .filter(
                  face ->
                      problem.condition(face).group().equals(Model.OTHERS)
                          && !mesh.isOnAxis(face)
                          && !problem.isHeld(face.cell()))
              .map(face -> Problem.groupsOf(face).get(0))
              .distinct()
              .sorted(Comparator.comparing(Model.OTHERS::equals))
              .map(name -> name.equals(Model.OTHERS) ? "those in no group" : name)
              .toList();
      note(!bare.isEmpty(), "Faces with no condition are insulated: " + listed(bare) + ".");
    }
    note(
        conditions().anyMatch(Robin.class::isInstance),
        "Transfer coefficients and ambient values are as given: the surroundings are not solved for.");
    note(
        conditions().anyMatch(Radiation.class::isInstance),
        "Radiation is grey, and goes to large surroundings. Faces do not see one another.");
    note(
        model.interfaces().stream().anyMatch(table -> table.radiation() != null),
        "Radiation in a gap is grey, and goes straight across it.");
    note(
        conditions().anyMatch(Floating.class::isInstance),
        "A floating group has one value all over.");
    note(
        conditions().anyMatch(Periodic.class::isInstance),
        "The body repeats without end across each periodic pair.");
  }

  private void flow(CaseCheck caseCheck) {
    if (caseCheck.answer(Unknown.Role.HEAD).isPresent()) {
      lines.add("The computed flow is a steady potential or Darcy flow, and u does not drive it.");
      lines.add(
          "That flow slips along the walls and leaves no wakes. In an open stream it therefore overstates the heat or matter that walls give.");
    } else {
      note(
          caseCheck.flows() && model.values(Term.VELOCITY).noneMatch(Value::usesU),
          "The velocity is as given: u does not drive it.");
    }
  }

  /** The boundary conditions, with each sum taken apart. */
  private Stream<Condition> conditions() {
    return model.boundaries().stream()
        .flatMap(table -> Stream.ofNullable(table.condition()))
        .flatMap(
            condition ->
                condition instanceof FluxSum sum ? sum.parts().stream() : Stream.of(condition));
  }

  private static String listed(List<String> names) {
    return names.size() <= MOST_NAMED
        ? String.join(", ", names)
        : String.join(", ", names.subList(0, MOST_NAMED))
            + " and "
            + (names.size() - MOST_NAMED)
            + " more";
  }

  private void note(boolean applies, String line) {
    if (applies) {
      lines.add(line);
    }
  }
}
