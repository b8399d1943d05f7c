package org.qtdg.casefile;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.qtdg.base.InputException;
import org.qtdg.base.Place;
import org.qtdg.base.Text;

/** A value of a case file, with the place where it was given. */
sealed interface Node {
  Place place();

  record Table(Map<String, Node> entries, Place place) implements Node {}

  record Array(List<Node> items, Place place) implements Node {}

  record Numeral(double value, Place place) implements Node {}

  record Flag(boolean value, Place place) implements Node {}

  /** A string. If it is a path, it is relative to {@code folder}. */
  record Word(String text, Path folder, Place place) implements Node {}

  /** The items of a list, or else this value alone. */
  default List<Node> asList() {
    return this instanceof Array array ? array.items : List.of(this);
  }

  /** The value as a user would write it, but with a string left unquoted. */
  default String display() {
    if (this instanceof Array array) {
      return array.items.stream().map(Node::display).toList().toString();
    } else if (this instanceof Numeral number) {
      return Double.toString(number.value)
          .replace("Infinity", "inf")
          .replaceFirst("\\.0(E|$)", "$1")
          .replace('E', 'e');
    }
    return this instanceof Word word
        ? word.text
        : this instanceof Flag flag ? Boolean.toString(flag.value) : "";
  }

  default InputException mistake(String message) {
    return place().mistake(message);
  }

  /** The error "must be {@code wanted}, not" this value. */
  default InputException mustBe(String wanted) {
    String given =
        this instanceof Table
            ? "a table"
            : this instanceof Array
                ? "a list"
                : this instanceof Word word
                    ? Text.excerpt(word.text)
                    : this instanceof Numeral number ? Text.number(number.value) : "true or false";
    return mistake("must be " + wanted + ", not " + given + ".");
  }
}
