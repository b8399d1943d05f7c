package org.qtdg.onelab;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qtdg.base.Place;
import org.qtdg.base.Spelling;
import org.qtdg.base.Text;
import org.qtdg.casefile.CaseDocument;
import org.qtdg.casefile.Keys;
import org.qtdg.dg.Method;
import org.qtdg.dg.Scheme;
import org.qtdg.mesh.Group;
import org.qtdg.mesh.Mesh;
import org.qtdg.model.Condition;
import org.qtdg.model.Model;
import org.qtdg.model.Neumann;
import org.qtdg.model.Selection;
import org.qtdg.space.SpaceKind;

/**
 * The case in Gmsh's side panel. What the user changes there overrides the case in memory; the file
 * is never written. Each entry remembers the file's value, so that an edit of the file shows too.
 */
final class Panel {
  private static final String FROM_FILE = "InCaseFile";
  private static final String AS_SHOWN = "AsShown";
  private static final String SOURCE = "the panel";

  /** The characters of a value that Gmsh shows at the default width of its panel. */
  private static final int VALUE_WIDTH = 4;

  /** The panel entry for one value of a condition. An empty key stands for its first value. */
  private record Slot(String name, String key, String otherwise) {
    static Slot of(Condition.Key key) {
      return new Slot(
          "3" + Character.toUpperCase(key.last().charAt(0)) + key.last().substring(1),
          key.path(),
          key.usual());
    }

    Optional<String> keyAmong(List<String> keys) {
      return keys.stream().filter(other -> key.isEmpty() || key.equals(other)).findFirst();
    }
  }

  /** The entry for the first value, then those for the further values of each kind of condition. */
  private static final List<Slot> SLOTS =
      Stream.concat(
              Stream.of(new Slot("2Value", "", "0")),
              Condition.Kind.all().stream()
                  .flatMap(kind -> kind.keys().stream().skip(1))
                  .map(Slot::of))
          .toList();

  private final Connection gmsh;
  private final String identity;
  private final Map<String, Parameter> known;
  private final Set<String> published = new HashSet<>();
  private CaseDocument document;

  /** {@code identity} names the case, so that entries left by another case are not reused. */
  Panel(Connection gmsh, CaseDocument document, String identity) {
    this.gmsh = gmsh;
    this.document = document;
    this.identity = identity;
    known = gmsh.all();
  }

  /** The case with what has been read from the panel so far. */
  CaseDocument document() {
    return document;
  }

  /** The numbers that the geometry has put in the panel. */
  Map<String, Double> geometryValues() {
    Map<String, Double> values = new TreeMap<>();
    known.forEach(
        (name, entry) -> {
          if (entry.numeric()
              && !entry.readOnly()
              && !entry.value().isEmpty()
              && Stream.of(gmsh.client + "/", "Gmsh/", "ONELAB/", "0Metamodel/")
                  .noneMatch(name::startsWith)) {
            values.put(name, Double.valueOf(entry.value()));
          }
        });
    return values;
  }

  void exchangeSettings() {
    for (String name : document.keys("parameters")) {
      String key = "parameters." + Keys.quote(name);
      Parameter entry =
          entry(document.isNumber(key), "1Parameters/" + name, name, document.text(key).orElse(""));
      override(key, entry, entry.numeric() ? exchangeAsText(key, entry) : exchange(entry));
    }
    for (String key :
        List.of(
            "equation.mean",
            "equation.initial",
            "equation.capacity",
            "equation.supply",
            "mesh.scale",
            "adapt.accuracy")) {
      document
          .text(key)
          .ifPresent(
              text ->
                  exchange(key, entry(false, "2Method/" + key, Abbreviations.label(key), text)));
    }
    Method method = document.settings().method();
    exchange(
        "method.degree",
        entry(true, "2Method/Degree", "Degree", "" + method.degree())
            .withChoices(
                IntStream.rangeClosed(1, Method.MAX_DEGREE).mapToObj(Integer::toString).toList()));
    exchangeChoice("Scheme", method.scheme(), Scheme.values());
    exchangeChoice("Space", method.space(), SpaceKind.values());
  }

  private <T extends Enum<T>> void exchangeChoice(String name, T inFile, T[] choices) {
    Parameter entry = entry(false, "2Method/" + name, name, Text.label(inFile));
    override(
        "method." + name.toLowerCase(Locale.ROOT),
        entry,
        choose(entry, Arrays.stream(choices).map(Text::label).toList()));
  }

  /** Shows the case's tables and the mesh's other groups, and removes other cases' entries. */
  void exchangeConditions(Mesh mesh) {
    Set<String> tables = new LinkedHashSet<>(document.keys("boundary"));
    for (Group group :
        mesh.boundaryFaces().stream()
            .flatMap(face -> face.label().groups().stream())
            .distinct()
            .toList()) {
      if (tables.stream()
          .noneMatch(
              table ->
                  Text.fold(table).equals(Text.fold(group.name()))
                      || table.equals("" + group.tag()))) {
        tables.add(group.name());
      }
    }
    tables.add(Model.OTHERS);
    tables.forEach(this::exchangeCondition);
    for (String table : List.of("region", "interface", "point", "flow", "time")) {
      exchangeValues(table + ".", "3Model/" + table);
    }
    clear(
        name ->
            name.matches("(?s).*/[123](Parameters|Method|Boundaries|Model)/.*")
                && !published.contains(name));
  }

  private void exchangeCondition(String group) {
    String table = "boundary." + Keys.quote(group) + ".";
    String folder =
        "3Boundaries/" + (group.equals(Model.OTHERS) ? "~all other faces" : path(group));
    List<Condition.Kind> inTable =
        Condition.Kind.all().stream()
            .filter(kind -> document.text(table + keys(kind).get(0)).isPresent())
            .toList();
    if (inTable.size() > 1) {
      exchangeValues(table, folder);
      return;
    }
    Optional<Condition.Kind> given = inTable.stream().findFirst();
    String absent = group.equals(Model.OTHERS) ? Neumann.KIND.name() : Abbreviations.NO_CONDITION;
    List<String> choices =
        Stream.concat(Condition.Kind.all().stream().map(Condition.Kind::name), Stream.of(absent))
            .distinct()
            .toList();
    String inCase = given.map(Condition.Kind::name).orElse(absent);
    String chosen = choose(entry(false, folder + "/1Condition", "Kind", inCase), choices);
    List<String> oldKeys = given.map(Panel::keys).orElse(List.of());
    List<String> newKeys =
        Condition.Kind.all().stream()
            .filter(kind -> kind.name().equals(chosen))
            .findFirst()
            .map(Panel::keys)
            .orElse(List.of());
    if (!choices.contains(chosen)) {
      String advice = Spelling.advice(chosen, choices, "conditions");
      throw new Place(SOURCE, table + "condition")
          .mistake("unknown condition " + Text.excerpt(chosen) + ". " + advice);
    }
    Map<String, String> pending = new LinkedHashMap<>();
    for (Slot slot : SLOTS) {
      // A default that would not fit, as the radiation constant's, is shown only if the case
      // replaces it.
      Optional<String> key =
          slot.keyAmong(newKeys)
              .filter(
                  name ->
                      slot.otherwise.length() <= VALUE_WIDTH
                          || document.text(table + name).isPresent());
      String inFile =
          slot.keyAmong(oldKeys).flatMap(old -> document.text(table + old)).orElse(slot.otherwise);
      String label = newKeys.size() > 1 ? Abbreviations.label(key.orElse("Value")) : "Value";
      String value =
          exchange(
              entry(false, folder + "/" + slot.name, label, inFile)
                  .withHelp(key.map(table::concat).orElse(""))
                  .shown(key.isPresent(), false));
      if (key.isPresent() && !(newKeys.equals(oldKeys) && value.equals(inFile))) {
        pending.put(table + key.get(), Keys.string(value));
      }
    }
    if (newKeys.isEmpty() && given.isPresent()) {
      document = document.withoutCondition(group);
    }
    pending.forEach((key, value) -> document = document.set(key, value, SOURCE));
  }

  /** An entry for each number or expression in a table, under its own key. */
  private void exchangeValues(String table, String folder) {
    for (String name : document.keys(table.substring(0, table.length() - 1))) {
      String key = table + Keys.quote(name);
      if (!document.keys(key).isEmpty()) {
        exchangeValues(key + ".", folder + "/" + path(name));
      } else if (!Selection.KEYS.contains(name)
          && !List.of("between", "at", "file", "array", "table", "regions").contains(name)
          && !document.isList(key)) {
        String text = document.text(key).orElse("");
        exchange(key, entry(false, folder + "/" + path(name), Abbreviations.label(name), text));
      }
    }
  }

  private static List<String> keys(Condition.Kind kind) {
    return kind.keys().stream().map(Condition.Key::path).toList();
  }

  /** Removes the old figures, so that they do not remain beside a run that fails. */
  void clearResults() {
    clear(name -> name.contains(ResultEntries.FOLDER));
  }

  private void clear(Predicate<String> test) {
    known.keySet().stream()
        .filter(name -> name.startsWith(gmsh.client + "/") && test.test(name))
        .forEach(name -> gmsh.send(Connection.CLEAR, name));
  }

  /** Escapes a name for a path: Gmsh reads a slash as a folder, and leading digits as an order. */
  static String path(String name) {
    return (!name.isEmpty() && Character.isDigit(name.charAt(0)) ? "group " : "")
        + name.replace('/', '\u2215');
  }

  private Parameter entry(boolean numeric, String name, String label, String inFile) {
    return Parameter.of(numeric, gmsh.client + "/" + name, label, inFile);
  }

  private void exchange(String key, Parameter inFile) {
    override(key, inFile, exchange(inFile.withHelp(key)));
  }

  private void override(String key, Parameter inFile, String value) {
    if (inFile.numeric()
        ? Double.parseDouble(value) != Double.parseDouble(inFile.value())
        : !value.equals(inFile.value())) {
      document = document.set(key, inFile.numeric() ? value : Keys.string(value), SOURCE);
    }
  }

  /** Shows a menu of abbreviations, and keeps the full choice in a hidden entry for scripts. */
  private String choose(Parameter inFile, List<String> choices) {
    String name = inFile.name() + " in brief";
    String chosen =
        edited(name)
            .map(brief -> Abbreviations.inFull(brief, choices))
            .orElseGet(() -> current(inFile));
    publish(inFile.withChoices(choices).shown(false, false), chosen);
    show(
        Parameter.of(false, name, inFile.label(), Abbreviations.choice(chosen))
            .withChoices(choices.stream().map(Abbreviations::choice).toList())
            .withHelp(chosen + "\n" + Abbreviations.legend(choices)));
    return chosen;
  }

  /** The value of a visible entry that stands for a hidden one, if the user has changed it. */
  private Optional<String> edited(String name) {
    return Optional.ofNullable(known.get(name))
        .filter(field -> !field.value().equals(field.attributes().get(AS_SHOWN)))
        .map(field -> field.value().strip());
  }

  private void show(Parameter field) {
    gmsh.set(field.with(field.value(), Map.of(AS_SHOWN, field.value())));
    published.add(field.name());
  }

  /**
   * Shows a number in a text field, since Gmsh's number field has room for only one digit beside
   * its buttons. A hidden number follows the text, for scripts and loops.
   */
  private String exchangeAsText(String key, Parameter inFile) {
    String name = inFile.name() + " as text";
    String value = edited(name).orElseGet(() -> current(inFile));
    if (edited(name).isPresent()
        && !(value.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?")
            && Double.isFinite(Double.parseDouble(value)))) {
      throw new Place(SOURCE, key)
          .mistake(Text.excerpt(value) + " is not a number. Write one such as 0.5 or 2e-3.");
    }
    double number = Double.parseDouble(value);
    // Few digits allow an exponent, which is shorter.
    String text = Text.number(number, Double.parseDouble(Text.number(number)) == number ? 6 : 15);
    publish(inFile.shown(false, false), Double.toString(number));
    show(Parameter.of(false, name, inFile.label(), text).withHelp(key + " = " + text));
    return Double.toString(number);
  }

  /** Publishes an entry, and returns its value. */
  private String exchange(Parameter inFile) {
    String value = current(inFile);
    publish(inFile, value);
    return value;
  }

  /** The user's value, unless the file has changed since. */
  private String current(Parameter inFile) {
    Parameter present = known.get(inFile.name());
    return present != null
            && present.numeric() == inFile.numeric()
            && present.attributes().getOrDefault(FROM_FILE, stamp(inFile)).equals(stamp(inFile))
        ? present.value()
        : inFile.value();
  }

  private void publish(Parameter inFile, String value) {
    Parameter present = known.get(inFile.name());
    Map<String, String> attributes =
        new HashMap<>(present == null ? Map.of() : present.attributes());
    attributes.put(FROM_FILE, stamp(inFile));
    gmsh.set(inFile.with(value, attributes));
    published.add(inFile.name());
  }

  private String stamp(Parameter inFile) {
    return inFile.value() + " in " + identity;
  }
}
