package org.qtdg.api;

/**
 * What the three extension points share. An implementation is public, with a constructor that takes
 * nothing.
 */
public interface Extension {
  /** The name that selects it, in lower case with dashes, and unique within its kind. */
  String name();

  /** One line for {@code qtdg plugins}. */
  String description();
}
