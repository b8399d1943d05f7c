package org.qtdg.output.report;

import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.qtdg.base.Text;
import org.qtdg.dg.Method;
import org.qtdg.geometry.Points;
import org.qtdg.linalg.Solved;
import org.qtdg.outcome.CaseCheck;
import org.qtdg.outcome.Outcome;
import org.qtdg.output.ResultFolder;
import org.qtdg.post.ErrorNorms;
import org.qtdg.post.Figure;
import org.qtdg.post.Measurements;
import org.qtdg.post.PointValue;
import org.qtdg.problem.Material;
import org.qtdg.problem.check.InflowCheck;
import org.qtdg.uncertainty.ErrorBar;

/** What a run found, as the sentences and tables that the terminal and the HTML page share. */
public final class Report {
  private static final double NOISE = 1e-11;

  private Report() {}

  public static String heading(CaseCheck survey) {
    Method method = survey.method();
    return survey.name()
        + ": "
        + survey.mesh().dimension()
        + "D"
        + (survey.mesh().isRadial() ? " " + Text.label(survey.mesh().symmetry()) + ", " : ", ")
        + survey.mesh().cells().size()
        + " cells, "
        + survey.unknowns()
        + " unknowns ("
        + Text.label(method.space())
        + (method.addsConstant() ? " with the constant" : "")
        + ", degree "
        + method.degree()
        + ", "
        + method.scheme()
        + ")";
  }

  /** The condition of each group, and how the flow crosses it if there is one. */
  public static Table conditions(CaseCheck survey) {
    List<List<String>> rows = new ArrayList<>();
    double fastest =
        survey.inflow().rows().stream()
            .filter(row -> row.faces() > 0)
            .mapToDouble(row -> Math.max(-row.least(), row.greatest()))
            .max()
            .orElse(0);
    DoubleFunction<String> speed = v -> Text.number(Math.abs(v) < NOISE * fastest ? 0 : v, 3);
    for (InflowCheck.Row row : survey.inflow().rows()) {
      boolean open = row.measure() > 0 && row.isOpen();
      DoubleFunction<String> share =
          part -> open ? Text.number(Math.round(1000 * part / row.measure()) / 10.0) + "%" : "-";
      rows.add(
          List.of(
              row.name(),
              row.condition(),
              Integer.toString(row.faces()),
              Text.number(row.measure()),
              share.apply(row.inflow()),
              share.apply(row.outflow()),
              share.apply(row.measure() - row.inflow() - row.outflow()),
              row.faces() == 0
                  ? "-"
                  : speed.apply(row.least()) + " to " + speed.apply(row.greatest())));
    }
    List<String> header =
        List.of(
            "group", "condition", "faces", "measure", "inflow", "outflow", "tangential", "beta.n");
    int columns = survey.flows() ? header.size() : header.indexOf("inflow");
    return new Table(
        survey.flows() ? "Boundary conditions and the flow" : "Boundary conditions",
        header.subList(0, columns),
        rows.stream().map(row -> row.subList(0, columns)).toList());
  }

  /** The head and the flow rate of each group that the computed flow crosses. */
  public static Optional<Table> flow(CaseCheck survey) {
    return survey
        .flow()
        .map(
            flow ->
                new Table(
                    "Computed flow",
                    List.of("group", "flow out", "mean head"),
                    flow.answer().measurements().boundaries().entrySet().stream()
                        .filter(group -> Math.abs(group.getValue().flux()) > 0)
                        .map(
                            group ->
                                List.of(
                                    group.getKey(),
                                    shown(
                                        flow.answer(),
                                        Figure.Kind.FLUX.of(group.getKey()),
                                        group.getValue().flux()),
                                    shown(
                                        flow.answer(),
                                        Figure.Kind.BOUNDARY_MEAN.of(group.getKey()),
                                        group.getValue().values().mean())))
                        .toList()));
  }

  /** The tables of the answer that have any rows. */
  public static List<Table> results(Outcome.Answer answer) {
    List<List<String>> boundaries = new ArrayList<>();
    answer
        .measurements()
        .boundaries()
        .forEach(
            (name, b) ->
                boundaries.add(
                    List.of(
                        name,
                        shown(answer, Figure.Kind.FLUX.of(name), b.flux()),
                        shown(answer, Figure.Kind.BOUNDARY_MEAN.of(name), b.values().mean()),
                        extreme(answer, b.values().min()),
                        extreme(answer, b.values().max()))));
    List<List<String>> interfaces = new ArrayList<>();
    answer
        .measurements()
        .interfaces()
        .forEach(
            (name, joint) ->
                interfaces.add(
                    List.of(
                        name,
                        shown(answer, Figure.Kind.INTERFACE_FLUX.of(name), joint.flux()),
                        shown(answer, Figure.Kind.JUMP.of(name), joint.jump() / joint.measure()),
                        Table.rounded(
                            Math.abs(joint.supply())
                                    < NOISE * joint.first().diffusive()
                                        + 100
                                            * joint
                                                .first()
                                                .noise(answer.measurements().domain().size())
                                ? 0
                                : joint.supply()))));
    List<List<String>> streams = new ArrayList<>();
    answer
        .measurements()
        .boundaries()
        .forEach(
            (name, b) -> {
              if (Double.isFinite(b.outflow().bulk())) {
                streams.add(
                    List.of(
                        name,
                        Table.rounded(b.outflow().flow()),
                        shown(answer, Figure.Kind.BULK.of(name), b.outflow().bulk())));
              }
            });
    List<List<String>> regions = new ArrayList<>();
    answer
        .measurements()
        .regions()
        .forEach(
            (name, r) ->
                regions.add(
                    List.of(
                        name,
                        Table.rounded(r.measure()),
                        shown(answer, Figure.Kind.REGION_MEAN.of(name), r.mean()),
                        extreme(answer, r.min()),
                        extreme(answer, r.max()))));
    List<List<String>> probes = new ArrayList<>();
    answer
        .readings()
        .probes()
        .forEach(
            (name, sample) ->
                probes.add(
                    List.of(
                        name,
                        Text.point(sample.point()),
                        answer.bars().isEmpty()
                            ? Text.number(sample.u(), 8)
                            : shown(answer, Figure.Kind.PROBE.of(name), sample.u()))));
    return Stream.of(
            new Table("Boundaries", List.of("group", "flux out", "mean", "min", "max"), boundaries),
            new Table("Inlets and outlets", List.of("group", "flow out", "bulk"), streams),
            new Table("Interfaces", List.of("group", "flux through", "jump", "supply"), interfaces),
            new Table("Regions", List.of("group", "volume", "mean", "min", "max"), regions),
            new Table("Probes", List.of("name", "point", "u"), probes))
        .filter(table -> !table.rows().isEmpty())
        .toList();
  }

  /** With its error bar, if it has one. */
  private static String shown(Outcome.Answer answer, Figure figure, double value) {
    ErrorBar bar = answer.bars().get(figure);
    return bar == null ? Table.rounded(value) : bar.text();
  }

  /** A value of u, or 0 for rounding noise. */
  private static String extreme(Outcome.Answer answer, double u) {
    return Table.rounded(Math.abs(u) < NOISE * answer.measurements().domain().size() ? 0 : u);
  }

  /** The figures of the whole domain, a line each. */
  public static List<String> totals(Outcome.Answer answer) {
    Measurements measured = answer.measurements();
    List<String> lines = new ArrayList<>();
    double noise =
        answer.bars().entrySet().stream()
            .filter(entry -> entry.getKey().kind() == Figure.Kind.FLUX)
            .mapToDouble(entry -> entry.getValue().rounding())
            .sum();
    lines.add(
        "Solution: from "
            + extreme(answer, measured.domain().min())
            + " to "
            + extreme(answer, measured.domain().max())
            + ", mean "
            + shown(answer, Figure.MEAN, measured.domain().mean())
            + ", integral "
            + shown(answer, Figure.INTEGRAL, measured.domain().integral())
            + ", flux balance "
            + Text.number(Math.abs(measured.balance()) <= noise ? 0 : measured.balance(), 2));
    ErrorNorms errors = measured.errors();
    if (errors != null) {
      lines.add(
          "Error: L2 "
              + Text.number(errors.l2(), 4)
              + ", H1 "
              + Text.number(errors.h1(), 4)
              + ", max "
              + Text.number(errors.max(), 4));
    }
    answer
        .estimate()
        .ifPresent(
            estimate ->
                lines.add(
                    "Estimated relative error in the energy norm: "
                        + Text.number(estimate.relative(), 2)));
    if (answer.solution().problem().hasMaterial(Material::isCarried)
        && !answer.solution().problem().velocities().hasFlow()) {
      lines.add(
          "The imported velocity was changed by "
              + Text.number(100 * answer.solution().velocity().change(), 2)
              + "% to free it of divergence.");
    }
    int without = answer.solution().withoutSeries().size();
    if (without > 0 && !answer.solution().problem().hasMaterial(Material::isCarried)) {
      lines.add(
          "Taylor series do not describe the data in "
              + without
              + (without == 1 ? " cell" : " cells")
              + ", which took the moment conditions.");
    }
    answer
        .limited()
        .ifPresent(
            limiter ->
                lines.add(
                    "output.bounds changed "
                        + limiter.cells()
                        + " cells, and moved an amount of "
                        + Text.number(limiter.moved(), 2)
                        + ", in the unit of the integral."));
    answer
        .nonlinear()
        .ifPresent(
            settled ->
                lines.add(
                    "Nonlinear: "
                        + settled.iterations()
                        + " steps, last change "
                        + Text.number(settled.change(), 2)));
    Solved solver = answer.solver();
    lines.add(
        "Solver: "
            + solver.kind()
            + ", "
            + solver.iterations()
            + (solver.iterations() == 1 ? " iteration" : " iterations")
            + ", residual "
            + Text.number(solver.residual(), 2));
    return lines;
  }

  public static String lineFile(String caseName, String line) {
    return caseName + "-" + line + ".csv";
  }

  /** Adds a CSV file for each line. */
  public static void addLines(Outcome outcome, ResultFolder folder) {
    outcome
        .solved()
        .readings()
        .lines()
        .forEach(
            (name, samples) ->
                folder.add(
                    lineFile(outcome.name(), name),
                    file -> Files.writeString(file, line(name, samples).csv())));
  }

  /** The samples along a line, with all their digits. Those outside the mesh have no values. */
  private static Table line(String name, List<PointValue> samples) {
    List<List<String>> rows = new ArrayList<>();
    for (PointValue s : samples) {
      rows.add(
          DoubleStream.of(
                  Points.distance(s.point(), samples.get(0).point()),
                  s.point()[0],
                  s.point()[1],
                  s.point()[2],
                  s.u(),
                  s.flux()[0],
                  s.flux()[1],
                  s.flux()[2])
              .mapToObj(Table::exact)
              .toList());
    }
    return new Table(
        name, List.of("distance", "x", "y", "z", "u", "flux_x", "flux_y", "flux_z"), rows);
  }
}
