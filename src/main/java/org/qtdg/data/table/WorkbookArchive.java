package org.qtdg.data.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.qtdg.base.InputException;
import org.qtdg.base.Text;

/**
 * What a pass over the unpacked bytes of a workbook finds. It checks the sizes that fastexcel would
 * take on trust.
 *
 * @param uncalculated whether its writer left the formulas for a spreadsheet program to work out
 */
record WorkbookArchive(boolean uncalculated) {
  /** A million rows of ten columns, which fill a sheet, unpack to less. */
  private static final long MAX_BYTES = 500_000_000;

  /** Sheets unpack to about ten times their size, so a hundred times is no table. */
  private static final long MAX_RATIO = 100;

  /** A small workbook may unpack to this size at any ratio. */
  private static final long HARMLESS_BYTES = 10_000_000;

  /** The last column of a sheet is XFD. */
  private static final Pattern FAR_CELL = Pattern.compile("\\sr=[\"']\\$?[A-Za-z]{4}");

  /** Pieces overlap by more than the length of what is searched for. */
  private static final int OVERLAP = 32;

  static WorkbookArchive check(Path file) throws IOException {
    long limit = Math.min(MAX_BYTES, Math.max(HARMLESS_BYTES, MAX_RATIO * Files.size(file)));
    long total = 0;
    boolean uncalculated = false;
    try (ZipFile zip = new ZipFile(file.toFile(), ISO_8859_1)) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        try (InputStream part = zip.getInputStream(entry)) {
          String text = "";
          for (byte[] piece = part.readNBytes(1 << 16);
              piece.length > 0;
              piece = part.readNBytes(1 << 16)) {
            total += piece.length;
            if (Math.max(total, entry.getSize()) > limit) {
              throw new InputException(
                  "%s unpacks to over %s MB, which is the limit for a workbook of its size. Save the table alone, or as CSV."
                      .formatted(file, Text.number(limit / 1e6, 3)));
            }
            text =
                text.substring(Math.max(0, text.length() - OVERLAP))
                    + new String(piece, ISO_8859_1);
            uncalculated |=
                text.contains("fullCalcOnLoad=\"1\"") || text.contains("fullCalcOnLoad=\"true\"");
            if (entry.getName().contains("sheet") && FAR_CELL.matcher(text).find()) {
              throw new IOException("a cell lies beyond the last column");
            }
          }
        }
      }
    }
    return new WorkbookArchive(uncalculated);
  }
}
