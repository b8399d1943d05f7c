package org.qtdg.base;

/**
 * A program or library that this run needs is absent or broken. The message says what to install.
 */
public final class InstallationException extends RuntimeException {
  public InstallationException(String message) {
    super(message);
  }
}
