package org.qtdg.output.report;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.qtdg.base.Text;
import org.qtdg.model.Model;
import org.qtdg.model.Term;
import org.qtdg.model.Unknown;
import org.qtdg.outcome.CaseCheck;
import org.qtdg.output.picture.FaceGroups;
import org.qtdg.problem.Problem;

/** The problem as tables of materials and conditions, with the values as the user wrote them. */
final class ProblemTables {
  private static final List<String> OPTIONS = List.of("mean", "advection");

  /** The keys of the case that are not yet in any table. */
  private final Map<List<String>, String> left = new LinkedHashMap<>();

  private final List<Table> tables = new ArrayList<>();

  private ProblemTables(CaseCheck caseCheck) {
    caseCheck
        .statement()
        .flat()
        .forEach((key, value) -> left.put(org.tomlj.Toml.parseDottedKey(key), value));
    Wording wording = new Wording(caseCheck.units(), false);
    model(List.of(), "", caseCheck.problem(), wording);
    settings("Time", take(List.of("time")), wording);
    listing("Parameters", "name", "value", take(List.of("parameters")));
    caseCheck
        .answer(Unknown.Role.HEAD)
        .ifPresent(
            head ->
                model(
                    List.of("flow"),
                    " of the flow",
                    head.solution().problem(),
                    new Wording(Report.flowUnits(caseCheck), true)));
    described("Data", "name", "source", rows(List.of("data")), (key, value) -> key + " " + value);
    take(List.of("output"));
    settings("Other settings", take(List.of()), wording);
  }

  static List<Table> of(CaseCheck caseCheck) {
    return new ProblemTables(caseCheck)
        .tables.stream().filter(table -> !table.rows().isEmpty()).toList();
  }

  private void model(List<String> root, String whose, Problem problem, Wording wording) {
    materials(root, whose, root.isEmpty() && problem.model().options().time().isPresent(), wording);
    Map<String, Map<String, String>> boundaries = rows(with(root, "boundary"));
    Map<String, String> others =
        Objects.requireNonNullElse(boundaries.remove(Model.OTHERS), Map.of("neumann", "0"));
    problem
        .mesh()
        .faces(
            face ->
                face.isBoundary()
                    && !problem.mesh().isOnAxis(face)
                    && problem.condition(face).group().equals(Model.OTHERS))
        .stream()
        .map(face -> FaceGroups.displayName(Problem.groupsOf(face).get(0)))
        .distinct()
        .forEach(
            name -> boundaries.computeIfAbsent(name, key -> new LinkedHashMap<>()).putAll(others));
    described("Boundary conditions" + whose, "group", "condition", boundaries, wording::phrase);
    described(
        "Interface conditions" + whose,
        "group",
        "condition",
        rows(with(root, "interface")),
        wording::phrase);
    described(
        "Point sources" + whose, "name", "source", rows(with(root, "point")), wording::phrase);
  }

  /** A region inherits each term that it lacks from [equation], except for {@code supply}. */
  private void materials(List<String> root, String whose, boolean inTime, Wording wording) {
    Map<String, String> common =
        new LinkedHashMap<>(root.isEmpty() ? Map.of() : Map.of("diffusion", "1"));
    for (Map.Entry<String, String> key : take(with(root, "equation")).entrySet()) {
      // In a steady case, the initial value is only where an iteration starts.
      boolean isGuess = !inTime && key.getKey().equals("initial");
      if (isGuess || OPTIONS.contains(key.getKey()) || key.getKey().equals("supply")) {
        left.put(with(with(root, "equation"), key.getKey()), key.getValue());
      } else {
        common.put(key.getKey(), key.getValue());
      }
    }
    Map<String, Map<String, String>> regions = rows(with(root, "region"));
    List<String> terms =
        Stream.concat(
                Arrays.stream(Term.values()).map(Text::label), Stream.of("supply", "dirichlet"))
            .filter(
                term ->
                    common.containsKey(term)
                        || regions.values().stream().anyMatch(own -> own.containsKey(term)))
            .toList();
    List<List<String>> rows = new ArrayList<>();
    BiConsumer<String, Map<String, String>> row =
        (name, own) ->
            rows.add(
                Stream.concat(
                        Stream.of(name),
                        terms.stream()
                            .map(term -> own.getOrDefault(term, common.getOrDefault(term, "-"))))
                    .toList());
    regions.forEach(row);
    if (common.containsKey("diffusion")) {
      row.accept(
          !regions.isEmpty()
              ? "anywhere else"
              : root.isEmpty() ? "everywhere" : "wherever it flows",
          Map.of());
    }
    tables.add(
        new Table(
            "Materials" + whose,
            Stream.concat(Stream.of("region"), terms.stream().map(wording::heading)).toList(),
            rows));
    String total = left.remove(with(with(root, "equation"), "supply"));
    if (total != null) {
      listing(
          "Source" + whose, "region", wording.heading("supply"), Map.of("the whole domain", total));
    }
  }

  private void described(
      String title,
      String first,
      String second,
      Map<String, Map<String, String>> rows,
      BinaryOperator<String> phrase) {
    Map<String, String> texts = new LinkedHashMap<>();
    rows.forEach(
        (name, keys) ->
            texts.put(
                name,
                keys.entrySet().stream()
                    .map(key -> phrase.apply(key.getKey(), key.getValue()))
                    .collect(Collectors.joining("; "))));
    listing(title, first, second, texts);
  }

  private void listing(String title, String first, String second, Map<String, String> rows) {
    tables.add(
        new Table(
            title,
            List.of(first, second),
            rows.entrySet().stream().map(row -> List.of(row.getKey(), row.getValue())).toList()));
  }

  private void settings(String title, Map<String, String> keys, Wording wording) {
    Map<String, String> rows = new LinkedHashMap<>();
    keys.forEach((key, value) -> rows.put(wording.unit(key).heading(key), value));
    listing(title, "key", "value", rows);
  }

  /** Removes the subtables of a table from the remaining keys, and returns them by name. */
  private Map<String, Map<String, String>> rows(List<String> table) {
    Map<String, Map<String, String>> rows = new LinkedHashMap<>();
    for (List<String> key : under(table)) {
      rows.computeIfAbsent(key.get(table.size()), name -> take(with(table, name)));
    }
    return rows;
  }

  /** Removes the values of a table from the remaining keys, and returns them. */
  private Map<String, String> take(List<String> table) {
    Map<String, String> taken = new LinkedHashMap<>();
    for (List<String> key : under(table)) {
      String rest = String.join(".", key.subList(table.size(), key.size()));
      taken.put(rest, requireNonNull(left.remove(key)));
    }
    return taken;
  }

  private List<List<String>> under(List<String> table) {
    return left.keySet().stream()
        .filter(key -> key.size() > table.size() && key.subList(0, table.size()).equals(table))
        .toList();
  }

  private static List<String> with(List<String> table, String key) {
    return Stream.concat(table.stream(), Stream.of(key)).toList();
  }
}
