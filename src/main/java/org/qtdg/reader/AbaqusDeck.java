package org.qtdg.reader;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.qtdg.base.InputException;
import org.qtdg.base.Memory;
import org.qtdg.base.Text;

/**
 * Splits an input file of Abaqus or CalculiX into cards, up to its first step. It follows includes.
 */
final class AbaqusDeck {
  /**
   * How often one file may be included, and how deep includes may nest. Real decks stay far below,
   * and it keeps a few small files from expanding without end.
   */
  private static final int MOST_INCLUDES = 100;

  /** A line that is no comment. */
  record Line(String file, int number, String text) {
    /** Its fields, of which those at the end are not empty. Commas within quotes part nothing. */
    List<String> fields() {
      List<String> fields = new ArrayList<>();
      boolean quoted = false;
      for (int i = 0, start = 0; i <= text.length(); i++) {
        if (i == text.length() || (text.charAt(i) == ',' && !quoted)) {
          fields.add(text.substring(start, i).replace("\"", "").strip());
          start = i + 1;
        } else if (text.charAt(i) == '"') {
          quoted = !quoted;
        }
      }
      while (!fields.isEmpty() && fields.get(fields.size() - 1).isEmpty()) {
        fields.remove(fields.size() - 1);
      }
      return fields;
    }

    static boolean isInteger(String field) {
      return !field.isEmpty()
          && field.length() <= 10
          && field.chars().allMatch(c -> c >= '0' && c <= '9');
    }

    long integer(String field) {
      if (!isInteger(field)) {
        throw damaged("expected a whole number but found " + Text.excerpt(field));
      }
      return Long.parseLong(field);
    }

    /** A coordinate. An empty field is 0, and Fortran's exponent may stand. */
    double real(String field) {
      try {
        double value =
            field.isEmpty() ? 0 : Double.parseDouble(field.replace('D', 'e').replace('d', 'e'));
        if (Math.abs(value) < Text.MAX_NUMBER) {
          return value;
        }
        throw damaged("a coordinate is " + Text.excerpt(field));
      } catch (NumberFormatException e) {
        throw damaged("expected a number but found " + Text.excerpt(field));
      }
    }

    InputException damaged(String cause) {
      return mistake(cause + ". Mend the line, or export the mesh again.");
    }

    InputException mistake(String message) {
      return new InputException(file + ", line " + number + ": " + message);
    }
  }

  /**
   * A keyword with its lines of data.
   *
   * @param keyword in capitals and without spaces, as the names of the parameters are
   */
  record Card(Line line, String keyword, Map<String, String> parameters, List<Line> data) {
    static Card of(Line line) {
      List<String> fields = line.fields();
      Map<String, String> parameters = new HashMap<>();
      for (String field : fields.subList(1, fields.size())) {
        String[] parts = field.split("=", 2);
        parameters.put(key(parts[0]), parts.length > 1 ? parts[1].strip() : "");
      }
      return new Card(line, key(fields.get(0).substring(1)), parameters, new ArrayList<>());
    }

    boolean has(String parameter) {
      return parameters.containsKey(parameter);
    }

    String get(String parameter) {
      return parameters.getOrDefault(parameter, "");
    }

    String require(String parameter) {
      if (get(parameter).isEmpty()) {
        throw line.damaged("*" + keyword + " needs " + parameter + "=");
      }
      return get(parameter);
    }
  }

  private final String name;
  private final Consumer<Path> opened;
  private final boolean keepsData;
  private final List<Card> cards = new ArrayList<>();
  private final Map<Path, Integer> uses = new HashMap<>();
  private boolean ended;

  private AbaqusDeck(String name, Consumer<Path> opened, boolean keepsData) {
    this.name = name;
    this.opened = opened;
    this.keepsData = keepsData;
  }

  static List<Card> cards(String name, byte[] bytes) {
    AbaqusDeck deck = new AbaqusDeck(name, file -> {}, true);
    deck.read(name, bytes, 0);
    return deck.cards;
  }

  /** Adds the files that a deck includes. */
  static void addLinked(Path file, Set<Path> found) {
    try {
      new AbaqusDeck(file.toString(), found::add, false).read(file.toString(), Text.bytes(file), 0);
    } catch (InputException toldIfItIsRead) {
      // The files so far are kept.
    }
  }

  /** Letter case and spaces mean nothing in keywords and names. */
  static String key(String text) {
    return text.replace(" ", "").replace("\t", "").toUpperCase(Locale.ROOT);
  }

  private void read(String file, byte[] bytes, int depth) {
    Iterator<String> lines = Text.decode(bytes).lines().iterator();
    Line keyword = null;
    for (int number = 1; lines.hasNext() && !ended; number++) {
      String text = lines.next().strip();
      if (text.isEmpty() || text.startsWith("**")) {
        continue;
      }
      if (keyword != null && keyword.text.endsWith(",") && isParameters(text)) {
        keyword = new Line(file, keyword.number, keyword.text + text);
        continue;
      }
      if (keyword != null) {
        begin(Card.of(keyword), depth);
      }
      keyword = text.startsWith("*") ? new Line(file, number, text) : null;
      if (keyword == null && keepsData && !ended && !cards.isEmpty()) {
        cards.get(cards.size() - 1).data.add(new Line(file, number, text));
      }
    }
    if (keyword != null && !ended) {
      begin(Card.of(keyword), depth);
    }
  }

  /** Whether a line goes on with a keyword's parameters. A comma may also just end them. */
  private static boolean isParameters(String text) {
    return !text.startsWith("*")
        && (text.contains("=") || text.matches("(?i)(generate|internal|unsorted)\\s*(,.*)?"));
  }

  private void begin(Card card, int depth) {
    ended = card.keyword.equals("STEP");
    if (card.keyword.equals("INCLUDE")) {
      include(card, depth);
    } else if (!ended) {
      cards.add(card);
      if (card.has("INPUT") && card.keyword.matches("NODE|ELEMENT|NSET|ELSET|SURFACE")) {
        include(card, depth);
      }
    }
  }

  /** Both programs look in the folder of the job. Others look beside the file that includes. */
  private void include(Card card, int depth) {
    String given = card.require("INPUT");
    Path file =
        LinkedFile.find(given, name, card.line.file)
            .orElseThrow(() -> card.line.mistake(LinkedFile.missing(given)));
    if (uses.merge(LinkedFile.real(file), 1, Integer::sum) > MOST_INCLUDES
        || depth > MOST_INCLUDES) {
      throw card.line.mistake(
          Text.printable(given)
              + " is included again and again, as when a file includes itself. Remove this line.");
    }
    opened.accept(file);
    byte[] bytes = Text.bytes(file);
    if (!Memory.fits(8.0 * bytes.length)) {
      throw card.line.mistake("the included files do not fit in memory. " + Memory.ADVICE);
    }
    read(file.toString(), bytes, depth + 1);
  }
}
