package org.qtdg.casefile;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.qtdg.base.Text;

/**
 * The description of a key that a case may have.
 *
 * @param name {@link #ANY} if the user chooses it
 * @param types the JSON types that its value may have
 * @param choices words that an editor may offer
 * @param inner the keys in it, if it is a table
 */
record CaseKey(
    String name, String meaning, List<String> types, List<String> choices, List<CaseKey> inner) {
  static final String ANY = "";

  static CaseKey typed(String name, String meaning, String... types) {
    return new CaseKey(name, meaning, List.of(types), List.of(), List.of());
  }

  /** A number, or an expression in quotes. */
  static CaseKey scalar(String name, String meaning) {
    return typed(name, meaning, "number", "string");
  }

  static CaseKey choice(String name, String meaning, Enum<?>[] choices) {
    return new CaseKey(
        name,
        meaning,
        List.of("string"),
        Arrays.stream(choices).map(Text::label).toList(),
        List.of());
  }

  static CaseKey table(String name, String meaning, CaseKey... inner) {
    return typed(name, meaning, "object").with(List.of(inner));
  }

  /** A table of keys like this one, whose names the user chooses. */
  CaseKey under(String table) {
    return table(table, meaning, this);
  }

  CaseKey with(List<CaseKey> more) {
    return new CaseKey(
        name, meaning, types, choices, Stream.concat(inner.stream(), more.stream()).toList());
  }

  List<String> names() {
    return inner.stream().map(CaseKey::name).toList();
  }
}
