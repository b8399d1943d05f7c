package org.qtdg.casefile;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.qtdg.model.Selection;
import org.qtdg.model.Value;

/** Reads the keys by which a boundary table picks its faces. */
final class SelectionReader {
  private SelectionReader() {}

  /** It is null if the table picks none. */
  static @Nullable Selection read(Section table, Values values) {
    if (Selection.KEYS.stream().noneMatch(table::has)) {
      return null;
    }
    Node faces = table.table().entries().get("faces");
    boolean numbered = !(faces instanceof Node.Word);
    return new Selection(
        table.get("of", SelectionReader::regions).orElse(null),
        numbered ? table.get("faces", SelectionReader::numbers).orElse(null) : null,
        numbered ? null : table.get("faces", node -> throughout(node, values)).orElse(null),
        table.get("color", SelectionReader::colour).orElse(null),
        table.get("where", node -> test(values.scalar(node))).orElse(null));
  }

  private static Selection.Given<List<String>> regions(Node node) {
    if (node.asList().isEmpty()) {
      throw node.mistake("is empty. Name a region, as in of = \"sink\", or remove it.");
    }
    return new Selection.Given<>(node.asList().stream().map(Values::text).toList(), node.place());
  }

  private static Selection.Given<List<Integer>> numbers(Node node) {
    List<Integer> numbers = new ArrayList<>();
    for (Node item : node.asList()) {
      if (!(item instanceof Node.Numeral number
          && number.value() >= 1
          && number.value() == (int) number.value())) {
        throw item.mustBe(
            "the numbers of faces, as in [7, 12], or one comparison in quotes, as in \"z > 0\"");
      }
      numbers.add((int) number.value());
    }
    if (numbers.isEmpty()) {
      throw node.mistake("is empty. List the numbers of faces, as in [7, 12], or remove it.");
    }
    return new Selection.Given<>(List.copyOf(numbers), node.place());
  }

  private static Value throughout(Node node, Values values) {
    // As an expression, "1" would be true everywhere.
    if (Values.text(node).matches("[\\d\\s,\\[\\]]+")) {
      throw node.mistake("takes numbers without quotes, as in faces = [7, 12].");
    }
    return test(values.scalar(node));
  }

  private static Selection.Given<String> colour(Node node) {
    if (node instanceof Node.Word word && word.text().strip().matches("#\\p{XDigit}{6}")) {
      return new Selection.Given<>(word.text().strip().toLowerCase(Locale.ROOT), node.place());
    }
    throw node.mustBe("a colour in six hexadecimal digits, as in \"#ff0000\" for red");
  }

  private static Value test(Value test) {
    if (test.entries().get(0).usesData()) {
      throw test.place()
          .mistake(
              "cannot use data or the flow: groups are fixed before them. Use x, y, z and the normal.");
    }
    return test.withoutU("groups are fixed before the solve.")
        .withoutTime("groups are fixed before the solve.");
  }
}
