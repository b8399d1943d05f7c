package org.qtdg.casefile;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.qtdg.base.InputException;
import org.qtdg.base.Place;
import org.qtdg.base.Text;
import org.qtdg.base.Warning;
import org.qtdg.gmsh.Mesher;
import org.qtdg.model.Selection;
import org.qtdg.outcome.Statement;
import org.qtdg.reader.MeshFormats;

/**
 * The keys of a case, not yet checked. Each override gives a new document.
 *
 * @param addedParameters the parameters that overrides added, which may be misspelt
 * @param warnings the warnings about its text, such as those about decimal commas
 */
public record CaseDocument(
    String name,
    Path folder,
    Optional<Path> file,
    Node.Table root,
    Set<String> addedParameters,
    List<Warning> warnings) {
  /** A limit far above any real case, which catches a mesh or result given by mistake. */
  private static final long MAX_BYTES = 16 << 20;

  private static final Path WORKING_DIRECTORY = Path.of("");

  public static CaseDocument read(Path file) {
    if (Mesher.extensions().contains(Text.extension(file))
        || MeshFormats.isRead(Text.extension(file))) {
      throw new InputException(
          file
              + " is a geometry or mesh, not a case file. 'qtdg init "
              + file
              + "' writes a case file for it.");
    }
    if (file.toFile().length() > MAX_BYTES) {
      throw new InputException(
          file
              + " is over 16 MB, which is too large for a case file. Check that it is the right file.");
    }
    return parse(Text.read(file), file);
  }

  /** Parses a text as if it had been read from this file. */
  public static CaseDocument parse(String text, Path file) {
    Path folder = file.getParent() == null ? WORKING_DIRECTORY : file.getParent();
    return new CaseDocument(
        Text.stem(file),
        folder,
        Optional.of(file),
        TomlTree.parse(text, file.toString(), folder),
        Set.of(),
        DecimalCommas.in(text, line -> file + ", line " + line));
  }

  /** A document with no keys, whose results take this name. */
  public static CaseDocument empty(String name) {
    Node.Table root = new Node.Table(Map.of(), new Place(name, ""));
    return new CaseDocument(name, WORKING_DIRECTORY, Optional.empty(), root, Set.of(), List.of());
  }

  /** Applies an override of the form {@code table.key=VALUE}. */
  public CaseDocument set(String assignment) {
    int equals = 0;
    for (boolean quoted = false;
        equals < assignment.length() && (quoted || assignment.charAt(equals) != '=');
        equals++) {
      quoted ^= assignment.charAt(equals) == '"';
    }
    if (equals == 0 || equals == assignment.length()) {
      throw new InputException(
          "--set "
              + Text.excerpt(assignment)
              + ": write table.key=VALUE, as in --set method.degree=4.");
    }
    return set(assignment.substring(0, equals), assignment.substring(equals + 1), "--set");
  }

  /** Sets a key to a TOML value or a bare string. Paths start at the working directory. */
  public CaseDocument set(String key, String value, String source) {
    List<String> parts = Keys.split(key.strip());
    Node node =
        TomlTree.value(
            value.strip(),
            WORKING_DIRECTORY,
            new Place(source, parts.stream().reduce("", Keys::child)));
    Set<String> added = new HashSet<>(addedParameters);
    if (parts.size() == 2
        && parts.get(0).equals("parameters")
        && !keys("parameters").contains(parts.get(1))) {
      added.add(parts.get(1));
    }
    List<Warning> all = new ArrayList<>(warnings);
    all.addAll(DecimalCommas.in(value, line -> node.place().toString()));
    return new CaseDocument(name, folder, file, put(root, parts, node), added, List.copyOf(all));
  }

  private static Node.Table put(Node.Table table, List<String> parts, Node value) {
    String key = parts.get(0);
    Map<String, Node> entries = new LinkedHashMap<>(table.entries());
    if (table.place().key().matches("(?s)(flow\\.)?boundary\\..*") && !entries.containsKey(key)) {
      entries.keySet().removeIf(other -> ModelReader.excludes(key, other));
    }
    if (parts.size() > 1) {
      Place place = new Place(value.place().source(), Keys.child(table.place().key(), key));
      Node inner = entries.getOrDefault(key, new Node.Table(Map.of(), place));
      if (!(inner instanceof Node.Table innerTable)) {
        throw value.mistake(place.key() + " is not a table, so it has no keys. Set it as a whole.");
      }
      entries.put(key, put(innerTable, parts.subList(1, parts.size()), value));
    } else {
      entries.put(key, value);
    }
    return new Node.Table(entries, table.place());
  }

  /** Removes the condition of a boundary group, which then gets that of all other faces. */
  public CaseDocument withoutCondition(String group) {
    if (!(find("boundary").orElse(null) instanceof Node.Table boundaries)
        || !(boundaries.entries().get(group) instanceof Node.Table table)) {
      return this;
    }
    Map<String, Node> tables = new LinkedHashMap<>(boundaries.entries());
    Map<String, Node> selection = new LinkedHashMap<>(table.entries());
    selection.keySet().retainAll(Selection.KEYS);
    tables.compute(
        group, (key, old) -> selection.isEmpty() ? null : new Node.Table(selection, table.place()));
    Node.Table changed = put(root, List.of("boundary"), new Node.Table(tables, boundaries.place()));
    return new CaseDocument(name, folder, file, changed, addedParameters, warnings);
  }

  private Optional<Node> find(String key) {
    Optional<Node> node = Optional.of(root);
    for (String part : Keys.split(key)) {
      node =
          node.map(outer -> outer instanceof Node.Table table ? table.entries().get(part) : null);
    }
    return node;
  }

  /** The keys of a table. */
  public Set<String> keys(String table) {
    return find(table).orElse(null) instanceof Node.Table found
        ? found.entries().keySet()
        : Set.of();
  }

  /** The value of a key, with a string left bare. */
  public Optional<String> text(String key) {
    return find(key).map(Node::display);
  }

  public boolean isList(String key) {
    return find(key).orElse(null) instanceof Node.Array;
  }

  public boolean isNumber(String key) {
    return find(key).orElse(null) instanceof Node.Numeral;
  }

  /** Every key with its value. */
  Statement statement() {
    Map<String, String> flat = new LinkedHashMap<>();
    flatten(root, flat);
    return new Statement(flat, entries(root));
  }

  private static Map<String, Object> entries(Node.Table table) {
    Map<String, Object> entries = new LinkedHashMap<>();
    table.entries().forEach((key, node) -> entries.put(key, plain(node)));
    return entries;
  }

  /** JSON has no infinity, so that is text. A whole number stays one. */
  private static Object plain(Node node) {
    if (node instanceof Node.Table table) {
      return entries(table);
    } else if (node instanceof Node.Array array) {
      return array.items().stream().map(CaseDocument::plain).toList();
    } else if (node instanceof Node.Flag flag) {
      return flag.value();
    } else if (node instanceof Node.Numeral number && Double.isFinite(number.value())) {
      if (number.value() == (int) number.value()) {
        return (int) number.value();
      }
      return number.value();
    }
    return node.display();
  }

  private static void flatten(Node node, Map<String, String> flat) {
    if (node instanceof Node.Table table) {
      table.entries().values().forEach(inner -> flatten(inner, flat));
    } else {
      flat.put(node.place().key(), node.display());
    }
  }

  /** The checked settings, or an {@link InputException} with all the mistakes. */
  public Settings settings() {
    return new SettingsReader(this).read();
  }
}
