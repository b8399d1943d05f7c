package org.qtdg.api;

/**
 * What the three extension points share. An implementation is public, with a constructor that takes
 * nothing.
 */
public interface Extension {
  /**
   * The word that selects it, in lower case with dashes. It must differ from that of the others of
   * its kind.
   */
  String name();

  /** One line for {@code qtdg plugins}. */
  String description();
}
