package org.qtdg.casefile;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.qtdg.base.InputErrors;
import org.qtdg.base.Place;
import org.qtdg.base.Spelling;
import org.qtdg.base.Text;

/** One table of a case file. Mistakes in it are gathered, and reading goes on. */
record Section(Node.Table table, InputErrors mistakes) {

  Place place() {
    return table.place();
  }

  /** The place of a key, or of the table if it lacks that key. */
  Place place(String key) {
    return table.entries().getOrDefault(key, table).place();
  }

  Set<String> keys() {
    return table.entries().keySet();
  }

  boolean has(String key) {
    return table.entries().containsKey(key);
  }

  /** Reports each unknown key, since ignoring one could give a wrong answer. */
  Section allowing(List<String> known) {
    for (String key : keys()) {
      if (!known.contains(key)) {
        mistakes.add(
            place(key),
            "unknown key " + Text.excerpt(key) + ". " + Spelling.advice(key, known, "keys here"));
      }
    }
    return this;
  }

  /** The value of a key, if it is there and has no mistake. */
  <T> Optional<T> get(String key, Function<Node, T> read) {
    Node node = table.entries().get(key);
    return node == null ? Optional.empty() : mistakes.attempt(() -> read.apply(node));
  }

  /** The value of a required key. If it is absent, the error shows the example. */
  <T> Optional<T> require(String key, String example, Function<Node, T> read) {
    if (!has(key)) {
      mistakes.add(place(), "'" + key + "' is missing. Add it, as in " + example + ".");
    }
    return get(key, read);
  }

  /** An inner table, which is empty if it is absent. */
  Section section(String key) {
    Optional<Node.Table> inner =
        get(
            key,
            node -> {
              if (node instanceof Node.Table found) {
                return found;
              }
              throw node.mustBe("a table, as in [" + node.place().key() + "]");
            });
    Place place = new Place(place().source(), Keys.child(place().key(), key));
    return new Section(inner.orElse(new Node.Table(Map.of(), place)), mistakes);
  }
}
