package org.qtdg.onelab;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * A ONELAB parameter: an entry of Gmsh's panel. It is sent as fields, each ended by NUL.
 *
 * @param help its tooltip
 * @param value its text, also for a number
 */
record Parameter(
    boolean numeric,
    String name,
    String label,
    String help,
    String value,
    List<String> choices,
    Map<String, String> attributes,
    boolean visible,
    boolean readOnly) {
  private static final String VERSION = "1.3";

  /** How much Gmsh must redo when the value changes: for qtdg's own entries, nothing. */
  private static final String CHANGES_NOTHING = "0";

  private static final String UNBOUNDED = "1e200";

  static Parameter of(boolean numeric, String name, String label, String value) {
    return new Parameter(numeric, name, label, "", value, List.of(), Map.of(), true, false);
  }

  Parameter withChoices(List<String> allowed) {
    return new Parameter(numeric, name, label, help, value, allowed, attributes, visible, readOnly);
  }

  Parameter with(String newValue, Map<String, String> newAttributes) {
    return new Parameter(
        numeric, name, label, help, newValue, choices, newAttributes, visible, readOnly);
  }

  Parameter withHelp(String text) {
    return new Parameter(numeric, name, label, text, value, choices, attributes, visible, readOnly);
  }

  Parameter shown(boolean isVisible, boolean isReadOnly) {
    return new Parameter(
        numeric, name, label, help, value, choices, attributes, isVisible, isReadOnly);
  }

  String encode(String client) {
    List<String> fields =
        new ArrayList<>(
            List.of(
                VERSION,
                numeric ? "number" : "string",
                name,
                label,
                help,
                CHANGES_NOTHING,
                visible ? "1" : "0",
                readOnly ? "1" : "0",
                "" + attributes.size()));
    attributes.forEach((key, text) -> fields.addAll(List.of(key, text)));
    fields.addAll(List.of("1", client, CHANGES_NOTHING, "1", value));
    // A number has a range, a step and an index; a string has a kind.
    fields.addAll(numeric ? List.of("-" + UNBOUNDED, UNBOUNDED, "0", "-1") : List.of("generic"));
    fields.add("" + choices.size());
    fields.addAll(choices);
    if (numeric) {
      // With a label for each choice it is a menu, which needs less room than a number's field.
      fields.add("" + choices.size());
      choices.forEach(choice -> fields.addAll(List.of(choice, choice)));
    }
    return fields.stream()
        .map(field -> field.replace('\0', ' ') + '\0')
        .collect(Collectors.joining());
  }

  /** Parses a message, except for its range and choices, which qtdg does not need. */
  static Parameter decode(String message) {
    List<String> fields = List.of(message.split("\0", -1));
    Map<String, String> attributes = new HashMap<>();
    int at = 9;
    for (int pairs = Integer.parseInt(fields.get(8)); pairs > 0; pairs--, at += 2) {
      attributes.put(fields.get(at), fields.get(at + 1));
    }
    at += 1 + 2 * Integer.parseInt(fields.get(at));
    String value = fields.get(at).equals("0") ? "" : fields.get(at + 1);
    return new Parameter(
        fields.get(1).equals("number"),
        fields.get(2),
        fields.get(3),
        fields.get(4),
        value,
        List.of(),
        attributes,
        fields.get(6).equals("1"),
        fields.get(7).equals("1"));
  }
}
