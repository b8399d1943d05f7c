package org.qtdg.base;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.Locale;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.regex.Pattern;

/** Decodes text files, and formats numbers and names independently of the locale. */
public final class Text {
  /** The bound on numbers in files. Its cube is still a double, so volumes cannot overflow. */
  public static final double MAX_NUMBER = 1e100;

  private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}&&[^\\n]]");

  private Text() {}

  /** A whole text file, decoded by {@link #decode}, with Unix line ends. */
  public static String read(Path file) {
    return decode(bytes(file)).replace("\r\n", "\n").replace('\r', '\n');
  }

  public static byte[] bytes(Path file) {
    try {
      if (Files.size(file) > Integer.MAX_VALUE - 16) {
        throw new InputException(
            file + ": files over 2 GB cannot be read. Use a coarser mesh and a higher degree.");
      }
      return Files.readAllBytes(file);
    } catch (IOException e) {
      throw InputException.cannot("read", file, e);
    }
  }

  /** Decodes UTF-16 or UTF-32 if the bytes show it, else valid UTF-8, else Windows-1252. */
  public static String decode(byte[] bytes) {
    String text;
    try {
      text =
          wideCharset(bytes).orElse(UTF_8).newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      text = new String(bytes, Charset.forName("windows-1252"));
    }
    return text.startsWith("\uFEFF") ? text.substring(1) : text;
  }

  /** Detects UTF-16 and UTF-32, by the byte order mark or by the zero bytes. */
  public static Optional<Charset> wideCharset(byte[] b) {
    if (b.length < 4) {
      return Optional.empty();
    }
    if (b[2] == 0 && b[3] == 0 && b[0] != 0) {
      return Optional.of(Charset.forName("UTF-32LE"));
    }
    if (b[0] == 0 && b[1] == 0 && b[3] != 0) {
      return Optional.of(Charset.forName("UTF-32BE"));
    }
    if ((b[0] == -1 && b[1] == -2) || (b[0] != 0 && b[1] == 0)) {
      return Optional.of(StandardCharsets.UTF_16LE);
    }
    if ((b[0] == -2 && b[1] == -1) || (b[0] == 0 && b[1] != 0)) {
      return Optional.of(StandardCharsets.UTF_16BE);
    }
    return Optional.empty();
  }

  /** Normalises letter case, outer spaces and Unicode form, for comparing names. */
  public static String fold(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFKC).strip().toLowerCase(Locale.ROOT);
  }

  /** The name of an enum constant as users write it, such as {@code quasi-trefftz}. */
  public static String label(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** A file's name without its extension. */
  public static String stem(Path file) {
    String name = String.valueOf(file.getFileName());
    return name.lastIndexOf('.') > 0 ? name.substring(0, name.lastIndexOf('.')) : name;
  }

  /** A file's extension in lower case, without the dot. */
  public static String extension(Path file) {
    String name = String.valueOf(file.getFileName());
    return name.substring(Math.min(name.length(), stem(file).length() + 1))
        .toLowerCase(Locale.ROOT);
  }

  /** Formats a number with at most six significant digits. */
  public static String number(double value) {
    return number(value, 6);
  }

  /** Formats a number with at most these significant digits, and an exponent if needed. */
  public static String number(double value, int digits) {
    if (!Double.isFinite(value) || value == 0) {
      return value == 0 ? "0" : Double.toString(value);
    }
    BigDecimal rounded = new BigDecimal(value, new MathContext(digits)).stripTrailingZeros();
    int exponent = rounded.precision() - rounded.scale() - 1;
    return exponent >= -3 && exponent < Math.max(digits, 6)
        ? rounded.toPlainString()
        : rounded.movePointLeft(exponent).toPlainString() + "e" + exponent;
  }

  /** Formats a number with exactly the digits that it has, including trailing zeros. */
  public static String decimal(BigDecimal number) {
    int exponent = number.precision() - number.scale() - 1;
    return number.signum() == 0
        ? "0"
        : exponent >= -4 && exponent < 6
            ? number.toPlainString()
            : number.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
  }

  public static String point(double... coordinates) {
    StringJoiner text = new StringJoiner(", ", "(", ")");
    for (double coordinate : coordinates) {
      text.add(number(coordinate));
    }
    return text.toString();
  }

  /** A piece of the user's input, short and printable enough to stand in a message. */
  public static String excerpt(String text) {
    return "'" + printable(text.length() > 60 ? text.substring(0, 57) + "..." : text) + "'";
  }

  /** Escapes text for XML or HTML. */
  public static String markup(String text) {
    return printable(text)
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&#39;");
  }

  /** The text without the control characters that a terminal would obey. */
  public static String printable(String text) {
    return CONTROL.matcher(text).replaceAll("?");
  }
}
