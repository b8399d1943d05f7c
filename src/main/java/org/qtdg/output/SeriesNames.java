package org.qtdg.output;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The names of the numbered files that hold the states of a transient run. */
public final class SeriesNames {
  /** What follows the case's name in the stem of such a file, as a regular expression. */
  static final String SUFFIX = "-state\\d{4,}";

  private static final Pattern NAME = Pattern.compile("(?s)(.*)" + SUFFIX + "(\\.vtu)?");

  private SeriesNames() {}

  /** The names for so many states. They have one length, so that they sort in order. */
  public static List<String> of(String owner, int states) {
    // XML cannot hold control characters, so a .pvd could not name a file that has them.
    String stem = owner.replaceAll("\\p{Cc}", "_") + "-state";
    int digits = Math.max(4, Integer.toString(states - 1).length());
    return IntStream.range(0, states)
        .mapToObj(Integer::toString)
        .map(number -> stem + "0".repeat(digits - number.length()) + number + ".vtu")
        .toList();
  }

  /** The case that a state's name or stem belongs to. Any other name is returned as it is. */
  public static String owner(String name) {
    Matcher state = NAME.matcher(name);
    return state.matches() ? state.group(1) : name;
  }

  /** Names or paths for a message, with each run of states as "FIRST to LAST". */
  public static List<String> abridged(List<String> names) {
    List<String> brief = new ArrayList<>();
    int first = 0;
    for (int next = 1; next <= names.size(); next++) {
      if (next == names.size() || !areOfOneSeries(names.get(first), names.get(next))) {
        brief.add(names.get(first) + (next - first > 1 ? " to " + names.get(next - 1) : ""));
        first = next;
      }
    }
    return brief;
  }

  private static boolean areOfOneSeries(String one, String other) {
    return !owner(one).equals(one) && owner(one).equals(owner(other));
  }
}
