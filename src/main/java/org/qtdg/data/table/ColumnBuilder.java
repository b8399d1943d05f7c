package org.qtdg.data.table;

import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.qtdg.base.InputException;
import org.qtdg.base.Text;

/** Collects the cells of a column, and then decides what a number such as 1,125 means in it. */
final class ColumnBuilder {
  private enum Reading {
    DECIMAL,
    THOUSANDS,
    UNKNOWN
  }

  /** The cells in which one mark may be a decimal one or separate thousands, and the first. */
  private record Doubt(int line, String cell, BitSet rows) {}

  private final Source source;
  private final DoubleStream.Builder values = DoubleStream.builder();
  private final Map<Character, Doubt> doubts = new HashMap<>();

  /** The first line in which each mark can only be a decimal one. */
  private final Map<Character, Integer> decimals = new HashMap<>();

  /** The marks that can only separate thousands somewhere. */
  private final Set<Character> groups = new HashSet<>();

  /** The sizes of the numbers that are not in doubt, but for 0. */
  private final DoubleSummaryStatistics sizes = new DoubleSummaryStatistics();

  /** The units that stand beside numbers, with an empty one for any other word. */
  private final Set<String> units = new HashSet<>();

  private @Nullable InputException error;
  private int rows;
  private boolean hasNumber;
  private boolean hasInteger;
  private boolean hasUngroupedThousands;
  private boolean doubtEndsInZero;

  ColumnBuilder(Source source) {
    this.source = source;
  }

  void add(int line, String cell, @Nullable Numeral numeral) {
    if (numeral != null && Math.abs(numeral.value()) < Text.MAX_NUMBER) {
      values.add(numeral.value());
      note(line, cell, numeral);
    } else {
      values.add(Double.NaN);
      if (units.size() < 2 && !Row.isMissing(cell)) {
        String unit = Row.unit(cell);
        // The a of a label such as 1a is no unit.
        units.add(unit.equals("=") || Titles.isUnit(unit) ? unit : "");
        error =
            error != null ? error : source.mistake(line, Text.excerpt(cell) + fault(cell, numeral));
      }
    }
    rows++;
  }

  private static String fault(String cell, @Nullable Numeral numeral) {
    if (numeral != null) {
      return " is too large. Correct it, or leave the cell empty.";
    }
    if (cell.startsWith("=")) {
      return " is a formula with no saved value. Open the file in a spreadsheet program, and save it again.";
    }
    return cell.matches("\\d{1,4}([-/.])\\d\\d?\\1\\d{1,4}([ T].*)?|\\d+:\\d\\d(:.*)?")
        ? " is a date or a time, not a number. Give a plain number, such as the days since the start."
        : " is not a number. Correct it, without a unit, or leave the cell empty.";
  }

  private void note(int line, String cell, Numeral numeral) {
    hasNumber = true;
    if (numeral.ambiguous()) {
      doubts
          .computeIfAbsent(numeral.decimal(), mark -> new Doubt(line, cell, new BitSet()))
          .rows
          .set(rows);
      doubtEndsInZero |= cell.endsWith("0");
      return;
    }
    double size = Math.abs(numeral.value());
    if (size > 0) {
      sizes.accept(size);
    }
    if (numeral.decimal() == Numeral.NONE) {
      hasInteger = true;
    } else {
      decimals.putIfAbsent(numeral.decimal(), line);
    }
    if (numeral.group() == Numeral.NONE) {
      hasUngroupedThousands |= size >= 1000;
    } else {
      groups.add(numeral.group());
    }
  }

  /** The marks that this column shows to be decimal ones. */
  Set<Character> decimalMarks() {
    Set<Character> marks = new HashSet<>(decimals.keySet());
    groups.stream()
        .filter(mark -> mark == '.' || mark == ',')
        .map(ColumnBuilder::other)
        .forEach(marks::add);
    return marks;
  }

  /** The marks that this column shows to separate thousands. */
  Set<Character> groupMarks() {
    return groups;
  }

  private static char other(char mark) {
    return mark == '.' ? ',' : '.';
  }

  /** Builds the column, given the marks that the whole table shows to be of each kind. */
  Column build(
      String name, String title, int axis, Set<Character> allDecimals, Set<Character> allGroups) {
    double[] numbers = values.build().toArray();
    Optional<InputException> fault = Optional.ofNullable(error).or(this::mixedMarks);
    Optional<String> remark = Optional.empty();
    int asDecimals = 0;
    for (char mark : new char[] {'.', ','}) {
      Doubt doubt = doubts.get(mark);
      if (doubt == null) {
        continue;
      }
      double first = numbers[doubt.rows.nextSetBit(0)];
      String thousands = Text.number(1000 * first);
      Reading reading = reading(mark, isNearerAsThousands(first), allDecimals, allGroups);
      if (reading == Reading.THOUSANDS) {
        doubt.rows.stream().forEach(i -> numbers[i] = Math.rint(1000 * numbers[i]));
        remark =
            Optional.of(
                Text.excerpt(doubt.cell)
                    + " in "
                    + source.row(doubt.line)
                    + " is read as "
                    + thousands
                    + ".");
      } else if (fault.isEmpty() && (reading == Reading.UNKNOWN || ++asDecimals > 1)) {
        fault =
            Optional.of(
                source.mistake(
                    doubt.line,
                    "%s may be %s or %s. Save the numbers with no thousands separator, and with a decimal point or a fourth decimal."
                        .formatted(Text.excerpt(doubt.cell), Text.number(first), thousands)));
      }
    }
    boolean numeric = hasNumber || (units.size() == 1 && !units.contains("") && rows > 1);
    return new Column(name, title, axis, numeric, numbers, fault, remark);
  }

  private Optional<InputException> mixedMarks() {
    Integer point = decimals.get('.');
    Integer comma = decimals.get(',');
    return point == null || comma == null
        ? Optional.empty()
        : Optional.of(
            source.mistake(
                Math.max(point, comma),
                "numbers have a point in %s and a comma in %s. Save them with one decimal mark, and no thousands separator."
                    .formatted(source.row(point), source.row(comma))));
  }

  /** Whether a thousand times a value is nearer than itself to the other numbers, by ratio. */
  private boolean isNearerAsThousands(double value) {
    return sizes.getCount() > 0 && ratio(1000 * Math.abs(value)) < ratio(Math.abs(value));
  }

  private double ratio(double size) {
    return Math.max(1, Math.max(size / sizes.getMax(), sizes.getMin() / size));
  }

  /** Goes by the column's other numbers, then by the table's, and then by the separator. */
  private Reading reading(
      char mark, boolean nearer, Set<Character> allDecimals, Set<Character> allGroups) {
    if (decimals.containsKey(mark) || allDecimals.equals(Set.of(mark))) {
      return Reading.DECIMAL;
    }
    if (groups.contains(mark)
        || (allGroups.contains(mark) && !allDecimals.contains(mark) && !hasUngroupedThousands)) {
      return Reading.THOUSANDS;
    }
    // Were the zeros of 1,000 decimals, the whole numbers beside it would have them too.
    boolean padded = doubtEndsInZero && hasInteger && decimals.isEmpty();
    char separator = source.separator();
    if (decimals.containsKey(other(mark)) || allDecimals.equals(Set.of(other(mark)))) {
      boolean quoted = mark == separator && decimals.isEmpty() && sizes.getCount() == 0;
      return !hasUngroupedThousands && (padded || nearer || quoted)
          ? Reading.THOUSANDS
          : Reading.UNKNOWN;
    }
    if (hasUngroupedThousands
        || (mark == '.' && (separator == ',' || separator == Source.SPACES))) {
      return Reading.DECIMAL;
    }
    if (mark == '.' || separator == ';') {
      return !nearer
          ? Reading.DECIMAL
          : padded
              ? Reading.THOUSANDS
              : mark == '.' && separator == ';' ? Reading.UNKNOWN : Reading.DECIMAL;
    }
    return padded || (nearer && separator == ',') ? Reading.THOUSANDS : Reading.UNKNOWN;
  }
}
