package org.qtdg.output.report;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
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
  private static final Map<String, String> WORDS =
      Map.ofEntries(
          Map.entry("diffusion", "diffusion K"),
          Map.entry("velocity", "velocity \u03B2"),
          Map.entry("reaction", "reaction \u03C3"),
          Map.entry("capacity", "capacity c"),
          Map.entry("initial", "initial value"),
          Map.entry("exact", "exact solution"),
          Map.entry("supply", "total that enters"),
          Map.entry("dirichlet", "held at"),
          Map.entry("neumann", "diffusive flux out"),
          Map.entry("total_flux", "total flux out"),
          Map.entry("inflow", "value where the flow enters"),
          Map.entry("outflow", "diffusive flux out elsewhere"),
          Map.entry("periodic", "periodic with"),
          Map.entry("robin.coefficient", "transfer coefficient"),
          Map.entry("robin.ambient", "ambient value"),
          Map.entry("radiation.emissivity", "emissivity"),
          Map.entry("radiation.ambient", "radiating to"),
          Map.entry("radiation.zero", "absolute zero"),
          Map.entry("radiation.constant", "radiation constant"),
          Map.entry("ratio", "partition ratio"));
  private static final List<String> OPTIONS = List.of("mean", "advection");

  /** The keys of the case that are not yet in any table. */
  private final Map<List<String>, String> left = new LinkedHashMap<>();

  private final List<Table> tables = new ArrayList<>();

  private ProblemTables(CaseCheck caseCheck) {
    caseCheck
        .statement()
        .flat()
        .forEach((key, value) -> left.put(org.tomlj.Toml.parseDottedKey(key), value));
    model(List.of(), "", caseCheck.problem());
    listing("Time", "key", "value", take(List.of("time")));
    listing("Parameters", "name", "value", take(List.of("parameters")));
    caseCheck
        .answer(Unknown.Role.HEAD)
        .ifPresent(head -> model(List.of("flow"), " of the flow", head.solution().problem()));
    described("Data", "name", "source", rows(List.of("data")));
    take(List.of("output"));
    listing("Other settings", "key", "value", take(List.of()));
  }

  static List<Table> of(CaseCheck caseCheck) {
    return new ProblemTables(caseCheck)
        .tables.stream().filter(table -> !table.rows().isEmpty()).toList();
  }

  private void model(List<String> root, String whose, Problem problem) {
    materials(root, whose, root.isEmpty() && problem.model().options().time().isPresent());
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
    described("Boundary conditions" + whose, "group", "condition", boundaries);
    described("Interface conditions" + whose, "group", "condition", rows(with(root, "interface")));
    described("Point sources" + whose, "name", "source", rows(with(root, "point")));
  }

  /** A region inherits each term that it lacks from [equation], except for {@code supply}. */
  private void materials(List<String> root, String whose, boolean inTime) {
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
            Stream.concat(Stream.of("region"), terms.stream().map(ProblemTables::words)).toList(),
            rows));
    String total = left.remove(with(with(root, "equation"), "supply"));
    if (total != null) {
      listing("Source" + whose, "region", words("supply"), Map.of("the whole domain", total));
    }
  }

  private void described(
      String title, String first, String second, Map<String, Map<String, String>> rows) {
    Map<String, String> texts = new LinkedHashMap<>();
    rows.forEach(
        (name, keys) ->
            texts.put(
                name,
                keys.entrySet().stream()
                    .map(key -> words(key.getKey()) + " " + key.getValue())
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

  private static String words(String key) {
    return WORDS.getOrDefault(key, key);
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
