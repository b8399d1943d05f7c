package org.qtdg.output.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.qtdg.base.Text;
import org.qtdg.outcome.Outcome;
import org.qtdg.outcome.Unit;
import org.qtdg.outcome.Units;
import org.qtdg.output.picture.FaceGroups;
import org.qtdg.post.Figure;
import org.qtdg.post.Measurements;
import org.qtdg.post.Statistics;

/** The figures of an answer as tables, with their bars and their units. */
final class ResultTables {
  static final String PROBES = "Probes";

  private final Outcome.Answer answer;
  private final Measurements measured;
  private final Units units;
  private final String label;
  private final double[][] bounds;
  private final Optional<TimeReport> run;

  ResultTables(Outcome outcome) {
    answer = outcome.solved();
    measured = answer.measurements();
    units = outcome.caseCheck().units();
    label = outcome.caseCheck().caption().label();
    bounds = outcome.mesh().bounds();
    run = Report.inTime(outcome);
  }

  /** Those that have any rows. */
  List<Table> all() {
    return Stream.concat(
            Stream.of(
                boundaries(), causes(), streams(), interfaces(), regions(), extremes(), probes()),
            run.map(TimeReport::peaks).stream())
        .filter(table -> !table.rows().isEmpty())
        .toList();
  }

  private Table boundaries() {
    List<List<String>> rows = new ArrayList<>();
    measured
        .boundaries()
        .forEach(
            (name, group) -> {
              if (Double.isFinite(group.flux()) || !measured.interfaces().containsKey(name)) {
                rows.add(List.of(name, shown(Figure.Kind.FLUX.of(name), group.flux()), mean(name)));
              }
            });
    Table table = new Table("Boundaries", List.of("group", flux("flux out"), value("mean")), rows);
    return run.map(time -> time.withTotals(table, Figure.Kind.TOTAL, "total out")).orElse(table);
  }

  private String mean(String group) {
    Measurements.Boundary faces = measured.boundaries().get(group);
    return shown(
        Figure.Kind.BOUNDARY_MEAN.of(group), faces == null ? Double.NaN : faces.values().mean());
  }

  private Table causes() {
    List<List<String>> rows = new ArrayList<>();
    measured
        .boundaries()
        .forEach(
            (name, group) ->
                group
                    .parts()
                    .forEach((cause, part) -> rows.add(List.of(name, cause, Table.rounded(part)))));
    return new Table("Fluxes by cause", List.of("group", "cause", flux("flux out")), rows);
  }

  /** For heat, beta holds the heat capacity, so its integral is not a flow of fluid. */
  private Table streams() {
    List<List<String>> rows = new ArrayList<>();
    measured
        .boundaries()
        .forEach(
            (name, group) -> {
              if (Double.isFinite(group.outflow().bulk())) {
                String bulk = shown(Figure.Kind.BULK.of(name), group.outflow().bulk());
                rows.add(List.of(name, Table.rounded(group.outflow().flow()), bulk));
              }
            });
    String carrier = units.flux().over(units.value()).heading("integral of beta.n");
    return new Table("Inlets and outlets", List.of("group", carrier, value("bulk")), rows);
  }

  private Table interfaces() {
    List<List<String>> rows = new ArrayList<>();
    for (Map.Entry<String, Measurements.Interface> entry : measured.interfaces().entrySet()) {
      String name = entry.getKey();
      Measurements.Interface joint = entry.getValue();
      double noise =
          Report.NOISE * joint.first().diffusive()
              + 100 * joint.first().noise(measured.domain().size());
      rows.add(
          List.of(
              name,
              shown(Figure.Kind.INTERFACE_FLUX.of(name), joint.flux()),
              mean(name),
              shown(Figure.Kind.JUMP.of(name), joint.jump() / joint.measure()),
              Table.rounded(Math.abs(joint.supply()) < noise ? 0 : joint.supply())));
    }
    Table table =
        new Table(
            "Interfaces",
            List.of("group", flux("flux through"), value("mean"), value("jump"), flux("supply")),
            rows);
    return run.map(time -> time.withTotals(table, Figure.Kind.INTERFACE_TOTAL, "total through"))
        .orElse(table);
  }

  private Table regions() {
    List<List<String>> rows = new ArrayList<>();
    measured
        .regions()
        .forEach(
            (name, u) ->
                rows.add(
                    List.of(
                        name,
                        Table.rounded(u.measure()),
                        shown(Figure.Kind.REGION_MEAN.of(name), u.mean()))));
    return new Table(
        "Regions", List.of("group", units.volume().heading("volume"), value("mean")), rows);
  }

  private Table extremes() {
    List<List<String>> rows = new ArrayList<>();
    rows.add(extremes("(anywhere)", Figure.MIN, Figure.MAX, measured.domain()));
    measured
        .regions()
        .forEach(
            (name, u) -> {
              if (u.count() < measured.domain().count()) {
                rows.add(
                    extremes(
                        "in " + name,
                        Figure.Kind.REGION_MIN.of(name),
                        Figure.Kind.REGION_MAX.of(name),
                        u));
              }
            });
    measured
        .boundaries()
        .forEach(
            (name, group) ->
                rows.add(
                    extremes(
                        "on " + FaceGroups.displayName(name),
                        Figure.Kind.BOUNDARY_MIN.of(name),
                        Figure.Kind.BOUNDARY_MAX.of(name),
                        group.values())));
    String at = units.length().heading("at");
    return new Table("Extremes", List.of("where", value("max"), at, value("min"), at), rows);
  }

  /** Where u is level, or the group is empty, no place is worth naming. */
  private List<String> extremes(String where, Figure min, Figure max, Statistics u) {
    String least = Report.extreme(answer, min, u, Unit.UNKNOWN);
    String greatest = Report.extreme(answer, max, u, Unit.UNKNOWN);
    boolean level = least.equals(greatest) && !u.greatest().infinite();

    return List.of(
        where,
        greatest,
        level ? "-" : Report.place(bounds, u.maxAt()),
        least,
        level ? "-" : Report.place(bounds, u.minAt()));
  }

  private Table probes() {
    List<List<String>> rows = new ArrayList<>();
    answer
        .readings()
        .probes()
        .forEach(
            (name, probe) ->
                rows.add(
                    List.of(
                        name,
                        Text.point(probe.point()),
                        shown(Figure.Kind.PROBE.of(name), probe.u()))));
    return new Table(PROBES, List.of("name", units.length().heading("point"), label), rows);
  }

  private String shown(Figure figure, double value) {
    return Report.shown(answer, figure, value);
  }

  private String flux(String name) {
    return units.flux().heading(name);
  }

  private String value(String name) {
    return units.value().heading(name);
  }
}
