package org.qtdg.data;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.qtdg.testing.Meshes;

/** Makes changed copies of a workbook that a real program saved. */
final class Workbooks {
  /**
   * The sample's boreholes, as LibreOffice saved them. The first sheet has notes with numbers. The
   * second has a merged title, units, dates, formulas, a hidden row and a total.
   */
  static final Path SAVED = Path.of("src/test/resources/data/boreholes.xlsx");

  static final String SHEET = "xl/worksheets/sheet2.xml";

  private Workbooks() {}

  /** The text of each part, by its name. */
  static Map<String, String> parts() {
    Map<String, String> parts = new LinkedHashMap<>();
    try (ZipFile zip = new ZipFile(SAVED.toFile())) {
      for (ZipEntry entry : zip.stream().toList()) {
        parts.put(entry.getName(), new String(zip.getInputStream(entry).readAllBytes(), UTF_8));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return parts;
  }

  static Path of(Map<String, String> parts) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, String> part : parts.entrySet()) {
        zip.putNextEntry(new ZipEntry(part.getKey()));
        zip.write(part.getValue().getBytes(UTF_8));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return Meshes.file("book.xlsx", bytes.toByteArray());
  }

  /** A copy in which a pattern is replaced in every part. */
  static Path with(String pattern, String replacement) {
    Map<String, String> parts = parts();
    parts.replaceAll((name, text) -> text.replaceAll(pattern, replacement));
    return of(parts);
  }
}
