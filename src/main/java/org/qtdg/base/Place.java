package org.qtdg.base;

/**
 * Where a setting was given.
 *
 * @param source a file with line and column, or an option of the command line
 * @param key the setting's dotted name, or empty
 */
public record Place(String source, String key) {
  public InputException mistake(String message) {
    return new InputException(this + ": " + message);
  }

  @Override
  public String toString() {
    return key.isEmpty() ? source : source + ": " + key;
  }
}
