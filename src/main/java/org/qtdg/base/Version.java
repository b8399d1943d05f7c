package org.qtdg.base;

import java.util.Objects;

/** The version of qtdg, from the manifest of its jar. */
public final class Version {
  public static final String NUMBER =
      Objects.requireNonNullElse(
          Version.class.getPackage().getImplementationVersion(), "(not packaged)");

  private Version() {}
}
