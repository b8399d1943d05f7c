package org.qtdg.casefile;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qtdg.base.InputException;
import org.qtdg.base.Place;
import org.qtdg.base.Text;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/** Turns TOML text into nodes that know their line and column. */
record TomlTree(String source, Path folder, boolean hasLines) {
  /** Later syntax errors mostly follow from the first, so only a screenful is shown. */
  private static final int MAX_ERRORS = 10;

  static Node.Table parse(String text, String source, Path folder) {
    TomlParseResult toml = toml(text, source);
    if (toml.hasErrors()) {
      List<String> lines = text.lines().toList();
      Set<Integer> seen = new HashSet<>();
      throw new InputException(
          toml.errors().stream()
              .filter(error -> seen.add(error.position().line()))
              .limit(MAX_ERRORS)
              .map(error -> describe(error, source, lines))
              .toList());
    }
    return new TomlTree(source, folder, true).table(toml, new Place(source, ""));
  }

  /** Parses a TOML value, or else takes the text as a string. */
  static Node value(String text, Path folder, Place place) {
    TomlParseResult toml = toml("value = " + text, place.source());
    Object value = toml.hasErrors() || toml.size() != 1 ? null : toml.get("value");
    return new TomlTree(place.source(), folder, false)
        .node(value == null || value instanceof java.time.temporal.Temporal ? text : value, place);
  }

  private static TomlParseResult toml(String text, String source) {
    try {
      // A no-break space is invisible, and comes with text pasted from a web page.
      return Toml.parse(text.replace('\u00A0', ' '));
    } catch (StackOverflowError e) {
      throw new InputException(
          source + ": lists or tables are nested too deeply. Check the brackets.");
    }
  }

  private static String describe(TomlParseError error, String source, List<String> lines) {
    int line = error.position().line();
    String text = line <= lines.size() ? lines.get(line - 1).strip() : "";
    return source
        + ", line "
        + line
        + ", column "
        + error.position().column()
        + ": "
        + error.getMessage()
        + (text.isEmpty() ? ". " : ", in " + Text.excerpt(text) + ". ")
        + hint(text, String.valueOf(error.getMessage()));
  }

  private static String hint(String line, String message) {
    String code = line.replaceAll("#.*", "").strip();
    if (message.contains("previously defined")) {
      return "Give each key and table once.";
    } else if (code.matches("[^\"']*[\u2212\u2013].*")) {
      return "That is a dash, and not a minus sign: type - in its place.";
    } else if (code.matches("[^\"']*\\d\\.?[dD][-+]?\\d.*")) {
      return "Write exponents with e, as in 1e-3.";
    } else if (code.contains("\\")) {
      return "Write paths with / or in 'single quotes'.";
    } else if (code.chars().anyMatch(c -> c >= '\u2018' && c <= '\u201E')) {
      return "Use straight quotes (\"), not curly ones.";
    } else if (code.matches("[^\\[{]*=\\s*-?\\d+,\\d.*")) {
      return "Write decimals with a point.";
    } else if (code.matches(".*[=,\\[]\\s*-?(\\.\\d|\\d+\\.(\\D|$)).*")) {
      return "A number needs a digit on both sides of its point, as in 0.5 or 1.0.";
    } else if (code.startsWith("[")) {
      return "Put a name with spaces, accents or * in quotes, as in [boundary.\"*\"].";
    }
    return "Write key = value, with text and expressions in quotes, true and false in lower case, and comments after #.";
  }

  private Node.Table table(TomlTable table, Place place) {
    Map<String, Node> entries = new LinkedHashMap<>();
    for (String key : table.keySet()) {
      Place own = at(table.inputPositionOf(List.of(key)), Keys.child(place.key(), key));
      entries.put(key, node(requireNonNull(table.get(List.of(key))), own));
    }
    return new Node.Table(entries, place);
  }

  private Place at(@Nullable TomlPosition position, String key) {
    return new Place(
        hasLines && position != null
            ? source + ", line " + position.line() + ", column " + position.column()
            : source,
        key);
  }

  private Node node(Object value, Place place) {
    if (value instanceof TomlTable table) {
      return table(table, place);
    } else if (value instanceof TomlArray array) {
      return new Node.Array(
          IntStream.range(0, array.size()).mapToObj(i -> node(array.get(i), place)).toList(),
          place);
    } else if (value instanceof Number number) {
      return new Node.Numeral(number.doubleValue(), place);
    } else if (value instanceof Boolean flag) {
      return new Node.Flag(flag, place);
    } else if (value instanceof String text) {
      return new Node.Word(text, folder, place);
    }
    throw place.mistake("a date or time has no meaning here. Put an expression in quotes.");
  }
}
