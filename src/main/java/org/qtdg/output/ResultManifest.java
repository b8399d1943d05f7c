package org.qtdg.output;

import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32C;

/** The manifest of a case: a hidden file that lists the result files that qtdg wrote. */
final class ResultManifest {
  /** A file's state when it was written. */
  record Entry(ResultFolder.Purpose purpose, long size, long modified, long checksum)
      implements Serializable {
    static Entry of(ResultFolder.Purpose purpose, Path file) throws IOException {
      return new Entry(
          purpose, Files.size(file), Files.getLastModifiedTime(file).toMillis(), crc(file));
    }

    /**
     * Whether the file is unchanged. If its time differs, as a copy's does, its checksum decides.
     */
    boolean describes(Path file) {
      try {
        return Files.size(file) == size
            && (Files.getLastModifiedTime(file).toMillis() == modified || crc(file) == checksum);
      } catch (IOException unreadable) {
        return false;
      }
    }

    private static long crc(Path file) throws IOException {
      try (FileChannel in = FileChannel.open(file)) {
        CRC32C crc = new CRC32C();
        ByteBuffer bytes = ByteBuffer.allocateDirect((int) Math.min(in.size() + 1, 1 << 18));
        while (in.read(bytes.clear()) >= 0) {
          crc.update(bytes.flip());
        }
        return crc.getValue();
      }
    }
  }

  private static final Pattern ENTRY = Pattern.compile("(\\w+) (\\d+) (-?\\d+) (\\d+)");

  private ResultManifest() {}

  static String name(String owner) {
    return "." + owner + ".qtdg";
  }

  /** The entries of the files that still exist, by name. Damaged entries are skipped. */
  static Map<String, Entry> read(Path file) {
    Map<String, Entry> entries = new TreeMap<>();
    Properties lines = new Properties();
    try (InputStream in = Files.newInputStream(file)) {
      lines.load(in);
      for (String name : lines.stringPropertyNames()) {
        Matcher line = ENTRY.matcher(lines.getProperty(name, ""));
        Path result = file.resolveSibling(name);
        if (line.matches()
            && name.equals(String.valueOf(result.getFileName()))
            && Files.isRegularFile(result)) {
          entries.put(
              name,
              new Entry(
                  ResultFolder.Purpose.valueOf(line.group(1)),
                  Long.parseLong(line.group(2)),
                  Long.parseLong(line.group(3)),
                  Long.parseLong(line.group(4))));
        }
      }
      return entries;
    } catch (IOException | IllegalArgumentException absentOrDamaged) {
      return entries;
    }
  }

  /**
   * Writes a file of properties. {@link Properties#store} would add the date, whose time zones are
   * slow to load.
   */
  static void write(Map<String, Entry> entries, Path file) throws IOException {
    StringBuilder text =
        new StringBuilder("#What qtdg wrote here, and may replace: command, size, time, CRC-32C\n");
    entries.forEach(
        (name, e) ->
            text.append(
                escaped(name)
                    + "="
                    + e.purpose
                    + " "
                    + e.size
                    + " "
                    + e.modified
                    + " "
                    + e.checksum
                    + "\n"));
    Files.writeString(file, text);
  }

  private static String escaped(String name) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < name.length(); i++) {
      char c = name.charAt(i);
      boolean plain = c < 128 && (Character.isLetterOrDigit(c) || ".-_".indexOf(c) >= 0);
      text.append(plain ? String.valueOf(c) : "\\u" + HexFormat.of().toHexDigits(c));
    }
    return text.toString();
  }
}
