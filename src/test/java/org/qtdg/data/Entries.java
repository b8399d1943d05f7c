package org.qtdg.data;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.Random;
import org.qtdg.base.InputException;
import org.qtdg.base.Place;

/** Reads data files as an entry of a case would, without a mesh. */
final class Entries {
  private Entries() {}

  /** Each key is written as in "array=k". */
  static DataFile read(String name, Path file, String... keys) {
    return DataFile.read(
        new DataFile.Request(
            name,
            file,
            key("array", keys),
            key("argument", keys),
            key("sheet", keys),
            Optional.empty(),
            1,
            Optional.empty(),
            false,
            new Place("case", "data." + name)));
  }

  private static Optional<String> key(String key, String[] keys) {
    return Arrays.stream(keys)
        .filter(own -> own.startsWith(key + "="))
        .map(own -> own.substring(key.length() + 1))
        .findFirst();
  }

  /** The components at a point, or none if the data do not reach it. */
  static double[] at(DataFile file, double... point) {
    DataField field = file.field().orElseThrow();
    double[] x = Arrays.copyOf(point, 3);
    CellLocation location = new DataLocator(field, new boolean[3], 0).find(x);
    double[] values = new double[location == null ? 0 : field.view.components()];
    for (int k = 0; location != null && k < values.length; k++) {
      values[k] = location.value(k);
    }
    return values;
  }

  /** A text with a few characters changed, added or removed. */
  static String altered(String text, Random random) {
    StringBuilder changed = new StringBuilder(text);
    String alphabet = ",;.\t \n\r\"#%-e019x()[]<>=/\u0000é";
    for (int n = random.nextInt(4); n >= 0; n--) {
      int at = random.nextInt(changed.length());
      String piece = String.valueOf(alphabet.charAt(random.nextInt(alphabet.length())));
      changed.replace(
          at,
          at + random.nextInt(3),
          piece.repeat(random.nextInt(8) == 0 ? 12 : random.nextInt(2)));
    }
    return changed.toString();
  }

  /** The message with which a file is refused, or else its name. Any other failure is thrown. */
  static String refusal(String name, Path file) {
    try {
      return read(name, file).field().map(field -> field.file).orElse(file).toString();
    } catch (InputException mistake) {
      return String.valueOf(mistake.getMessage());
    }
  }
}
