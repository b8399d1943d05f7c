package org.qtdg.base;

/**
 * Something that may make the result wrong, but does not prevent one.
 *
 * @param code a stable name that scripts can test, such as {@code neumann-on-inflow}
 * @param message the place, the cause and the remedy
 */
public record Warning(String code, String message) implements java.io.Serializable {}
