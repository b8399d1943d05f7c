package org.qtdg.output.report;

import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qtdg.base.Text;
import org.qtdg.dg.Method;
import org.qtdg.geometry.Points;
import org.qtdg.linalg.Solved;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.Mesh;
import org.qtdg.model.Emission;
import org.qtdg.model.Term;
import org.qtdg.model.Unknown;
import org.qtdg.model.Value;
import org.qtdg.nonlinear.NonlinearResult;
import org.qtdg.outcome.CaseCheck;
import org.qtdg.outcome.Outcome;
import org.qtdg.outcome.Unit;
import org.qtdg.outcome.Units;
import org.qtdg.output.ResultFolder;
import org.qtdg.output.picture.Ticks;
import org.qtdg.post.ErrorNorms;
import org.qtdg.post.Figure;
import org.qtdg.post.Limiter;
import org.qtdg.post.Measurements;
import org.qtdg.post.PointValue;
import org.qtdg.post.Statistics;
import org.qtdg.problem.Problem;
import org.qtdg.problem.VelocityOrigin;
import org.qtdg.problem.check.InflowCheck;
import org.qtdg.uncertainty.ErrorBar;

/** What a run found, as the sentences and tables that the terminal and the HTML page share. */
public final class Report {
  /** A value below this share of its scale is printed as 0, since it is rounding error. */
  static final double NOISE = 1e-11;

  private Report() {}

  public static String heading(CaseCheck caseCheck) {
    Method method = caseCheck.method();
    Mesh mesh = caseCheck.mesh();
    String symmetry = mesh.isRadial() ? " " + Text.label(mesh.symmetry()) : "";
    String domain = mesh.dimension() + "D" + symmetry + ", " + mesh.cells().size() + " cells";
    String space = Text.label(method.space()) + (method.addsConstant() ? " with the constant" : "");
    return "%s: %s, %s unknowns (%s, degree %s, %s)"
        .formatted(
            caseCheck.name(),
            domain,
            caseCheck.unknowns(),
            space,
            method.degree(),
            method.scheme());
  }

  /** The condition of each group, and how the flow crosses it if there is one. */
  public static Table conditions(CaseCheck caseCheck) {
    List<List<String>> rows = new ArrayList<>();
    double fastest =
        caseCheck.inflow().rows().stream()
            .filter(row -> row.faces() > 0)
            .mapToDouble(row -> Math.max(-row.least(), row.greatest()))
            .max()
            .orElse(0);
    DoubleFunction<String> speed = v -> Text.number(Math.abs(v) < NOISE * fastest ? 0 : v, 3);
    for (InflowCheck.Row row : caseCheck.inflow().rows()) {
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
    Units units = caseCheck.units();
    List<String> header =
        List.of(
            "group",
            "condition",
            "faces",
            units.area().heading("measure"),
            "inflow",
            "outflow",
            "tangential",
            units.transfer().heading("beta.n"));
    int columns = caseCheck.flows() ? header.size() : header.indexOf("inflow");
    boolean varies = caseCheck.problem().model().values(Term.VELOCITY).anyMatch(Value::usesTime);
    return new Table(
        caseCheck.flows()
            ? "Boundary conditions and the flow" + (varies ? " at its fastest" : "")
            : "Boundary conditions",
        header.subList(0, columns),
        rows.stream().map(row -> row.subList(0, columns)).toList());
  }

  /** The flow rate and the mean head of each group that the computed flow crosses. */
  public static Optional<Table> flow(CaseCheck caseCheck) {
    return caseCheck.answer(Unknown.Role.HEAD).map(head -> flowTable(head, flowUnits(caseCheck)));
  }

  static Units flowUnits(CaseCheck caseCheck) {
    return caseCheck
        .units()
        .ofFlow(
            caseCheck.answer(Unknown.Role.HEAD).stream()
                .flatMap(head -> head.solution().problem().model().values(Term.DIFFUSION))
                .allMatch(diffusion -> diffusion.is(1)));
  }

  private static Table flowTable(Outcome.Answer answer, Units units) {
    List<List<String>> rows = new ArrayList<>();
    Map<String, Measurements.Boundary> groups = answer.measurements().boundaries();
    groups.forEach(
        (name, group) -> {
          if (Math.abs(group.flux()) > 0) {
            String flux = shown(answer, Figure.Kind.FLUX.of(name), group.flux());
            String head = shown(answer, Figure.Kind.BOUNDARY_MEAN.of(name), group.values().mean());
            rows.add(List.of(name, flux, head));
          }
        });
    return new Table(
        "Computed flow",
        List.of("group", units.flux().heading("flow out"), units.value().heading("mean head")),
        rows);
  }

  /** What to say before the results of a transient run: when and why it stopped. */
  public static Optional<String> opening(Outcome outcome) {
    return inTime(outcome).map(TimeReport::opening);
  }

  static Optional<TimeReport> inTime(Outcome outcome) {
    Outcome.Answer answer = outcome.solved();
    return answer
        .evolution()
        .map(evolution -> new TimeReport(answer, evolution, outcome.caseCheck().units()));
  }

  /** The tables of the answer that have any rows. */
  public static List<Table> results(Outcome outcome) {
    return new ResultTables(outcome).all();
  }

  /** A figure as text, with its error bar if it has one. */
  static String shown(Outcome.Answer answer, Figure figure, double value) {
    ErrorBar bar = answer.bars().get(figure);
    return bar == null ? Table.rounded(value) : bar.text();
  }

  /** An extreme of u, with its bar if it has one. At a point source it has no value. */
  static String extreme(Outcome.Answer answer, Figure figure, Statistics u, Unit unit) {
    boolean isMax = figure.kind().sign() > 0;
    double value = isMax ? u.max() : u.min();
    double noise = NOISE * answer.measurements().domain().size();
    return (isMax ? u.greatest() : u.least()).infinite()
        ? "unbounded"
        : unit.after(shown(answer, figure, Math.abs(value) < noise ? 0 : value));
  }

  /** A point, with the digits that matter within these bounds. */
  static String place(double[][] bounds, double[] point) {
    return IntStream.range(0, point.length)
        .mapToObj(k -> Ticks.coordinate(point[k], bounds[1][k] - bounds[0][k]))
        .collect(Collectors.joining(", ", "(", ")"));
  }

  /** The figures of the whole domain, a line each. */
  public static List<String> totals(Outcome outcome) {
    Outcome.Answer answer = outcome.solved();
    Units units = outcome.caseCheck().units();
    Unit u = units.value();
    Measurements measured = answer.measurements();
    List<String> lines = new ArrayList<>();
    Optional<TimeReport> run = inTime(outcome);
    String when = run.isPresent() ? " at the end" : "";
    String state =
        "Solution%s: from %s to %s, mean %s, integral %s"
            .formatted(
                when,
                extreme(answer, Figure.MIN, measured.domain(), u),
                extreme(answer, Figure.MAX, measured.domain(), u),
                u.after(shown(answer, Figure.MEAN, measured.domain().mean())),
                units
                    .of(Figure.Kind.INTEGRAL)
                    .after(shown(answer, Figure.INTEGRAL, measured.domain().integral())));
    if (run.isPresent()) {
      lines.addAll(List.of(state, run.get().balance()));
    } else {
      lines.add(
          state
              + ", flux balance "
              + units.flux().after(balance(answer, Set.of(Figure.Kind.FLUX))));
    }
    ErrorNorms errors = measured.errors();
    if (errors != null) {
      lines.add(
          "Error%s: L2 %s, H1 %s, max %s"
              .formatted(
                  when,
                  Text.number(errors.l2(), 4),
                  Text.number(errors.h1(), 4),
                  u.after(Text.number(errors.max(), 4))));
    }
    if (answer.estimate().isPresent()) {
      String estimate = Text.number(answer.estimate().get().relative(), 2);
      lines.add(
          "Estimated relative error in the energy norm"
              + (run.isPresent() ? ", from the cells alone" : "")
              + ": "
              + estimate);
    }
    Problem problem = answer.solution().problem();
    if (problem.hasMaterial(material -> material.velocityOrigin() == VelocityOrigin.DATA)) {
      String change = Text.number(100 * answer.solution().velocity().change(), 2);
      lines.add("The imported velocity was changed by " + change + "% to free it of divergence.");
    }
    if (problem.model().emissions().anyMatch(Emission::isInSiUnits)) {
      lines.add(
          "Radiation is in SI units, so the part is taken to be %s m across. For other units, give its constant."
              .formatted(Text.number(width(problem.mesh()), 3)));
    }
    int without = answer.solution().withoutSeries().size();
    if (without > 0 && !problem.hasMaterial(material -> material.velocityOrigin().isDiscrete())) {
      lines.add(
          "Taylor series do not describe the data in %s, which took the moment conditions."
              .formatted(count(without, "cell")));
    }
    if (answer.limited().isPresent()) {
      Limiter limiter = answer.limited().get();
      lines.add(
          "output.bounds changed %s cells%s, and moved an amount of %s, in the unit of the integral."
              .formatted(limiter.cells(), when, Text.number(limiter.moved(), 2)));
    }
    if (answer.nonlinear().isPresent()) {
      NonlinearResult last = answer.nonlinear().get();
      lines.add(
          "Nonlinear: "
              + last.iterations()
              + " steps, last change "
              + Text.number(last.change(), 2));
    }
    Solved solver = answer.solver();
    String work = solver.kind() + ", " + count(solver.iterations(), "iteration");
    lines.add(
        "Solver"
            + (run.isPresent() ? ", in its last solve: " : ": ")
            + work
            + ", residual "
            + Text.number(solver.residual(), 2));
    return lines;
  }

  /** The balance, or 0 if it is within the rounding of the kinds of figure that it adds up. */
  static String balance(Outcome.Answer answer, Set<Figure.Kind> terms) {
    double noise =
        answer.bars().entrySet().stream()
            .filter(entry -> terms.contains(entry.getKey().kind()))
            .mapToDouble(entry -> entry.getValue().rounding())
            .sum();
    double balance = answer.measurements().balance();
    return Text.number(Math.abs(balance) <= noise ? 0 : balance, 2);
  }

  /** The greatest extent along an axis, of the whole solid if the mesh is a section of one. */
  private static double width(Mesh mesh) {
    double[][] bounds = mesh.bounds();
    return Math.max(
        Vectors.largest(Points.plus(bounds[1], -1, bounds[0])),
        mesh.isRadial() ? 2 * mesh.radius(mesh.ownBounds()[1]) : 0);
  }

  static String count(int number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }

  public static String lineFile(String caseName, String line) {
    return caseName + "-" + line + ".csv";
  }

  /** Adds a CSV file for each line. */
  public static void addLines(Outcome outcome, ResultFolder folder) {
    for (Map.Entry<String, List<PointValue>> line :
        outcome.solved().readings().lines().entrySet()) {
      String name = lineFile(outcome.name(), line.getKey());
      folder.add(name, file -> Files.writeString(file, csv(line.getValue())));
    }
  }

  /** The samples along a line, with all their digits. Those outside the mesh have no values. */
  private static String csv(List<PointValue> samples) {
    List<List<String>> rows = new ArrayList<>();
    for (PointValue s : samples) {
      double[] distance = {Points.distance(s.point(), samples.get(0).point())};
      Stream<double[]> columns = Stream.of(distance, s.point(), new double[] {s.u()}, s.flux());
      rows.add(columns.flatMapToDouble(Arrays::stream).mapToObj(Table::exact).toList());
    }
    List<String> header = List.of("distance", "x", "y", "z", "u", "flux_x", "flux_y", "flux_z");
    return new Table("", header, rows).csv();
  }
}
