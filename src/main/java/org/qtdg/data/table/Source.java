package org.qtdg.data.table;

import org.qtdg.base.InputException;

/**
 * Where rows come from.
 *
 * @param name the file, with the sheet if it is a workbook
 * @param separator what stands between the cells: a character, {@link #SPACES} or {@link #CELLS}
 */
record Source(String name, char separator) {
  /** Any run of spaces and tabs, so that a cell cannot be empty. */
  static final char SPACES = ' ';

  /** A workbook, in which each cell has its own address. */
  static final char CELLS = 0;

  /** A row as the user's program counts it. */
  String row(int line) {
    return (separator == CELLS ? "row " : "line ") + line;
  }

  InputException mistake(int line, String message) {
    return new InputException(name + ", " + row(line) + ": " + message);
  }
}
