package org.qtdg.casefile;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** Quotes and splits dotted TOML keys, such as {@code boundary."hot wall".dirichlet}. */
public final class Keys {
  private Keys() {}

  /** A name as one part of a key: bare where TOML allows it, else quoted. */
  public static String quote(String name) {
    return name.matches("[\\w-]+") ? name : string(name);
  }

  /** A TOML string that holds this text. */
  public static String string(String text) {
    StringBuilder quoted = new StringBuilder("\"");
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      quoted.append(
          Character.isISOControl(c)
              ? String.format(Locale.ROOT, "\\u%04X", (int) c)
              : c == '"' || c == '\\' ? "\\" + c : String.valueOf(c));
    }
    return quoted.append('"').toString();
  }

  static String child(String parent, String name) {
    return parent.isEmpty() ? quote(name) : parent + "." + quote(name);
  }

  /** The parts of a key. Quotes are needed only around a dot, since a shell takes them away. */
  static List<String> split(String key) {
    try {
      return org.tomlj.Toml.parseDottedKey(key);
    } catch (IllegalArgumentException notToml) {
      return Arrays.stream(key.split("\\.", -1)).map(String::strip).toList();
    }
  }
}
