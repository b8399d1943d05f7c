package org.qtdg.base;

import java.util.Collection;
import java.util.stream.Collectors;

/** Suggests a correction for a misspelt name. */
public final class Spelling {
  /** A message lists this many names at most, which fill a few lines of a terminal. */
  public static final int MAX_LISTED = 40;

  private Spelling() {}

  /** Suggests the nearest known name and lists them all. {@code kind} is a plural noun. */
  public static String advice(String name, Collection<String> known, String kind) {
    if (known.isEmpty()) {
      return "There are no " + kind + ".";
    }
    String listed = known.stream().limit(MAX_LISTED).collect(Collectors.joining(", "));
    return suggestion(name, known)
        + "The "
        + kind
        + " are: "
        + listed
        + (known.size() > MAX_LISTED ? ", and more." : ".");
  }

  private static String suggestion(String name, Collection<String> known) {
    String best = "";
    int least = Math.min(4, name.length() / 3 + 2);
    for (String candidate : known) {
      if (Math.abs(candidate.length() - name.length()) < least && name.length() < 200) {
        int distance = distance(Text.fold(name), Text.fold(candidate));
        if (distance < least && distance < name.length()) {
          least = distance;
          best = "Did you mean '" + candidate + "'? ";
        }
      }
    }
    return best;
  }

  /** The Damerau-Levenshtein distance, in which swapping two neighbours is one edit. */
  private static int distance(String a, String b) {
    int[][] d = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          d[i][j] = i + j;
          continue;
        }
        int replace = d[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        d[i][j] = Math.min(replace, Math.min(d[i - 1][j], d[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          d[i][j] = Math.min(d[i][j], d[i - 2][j - 2] + 1);
        }
      }
    }
    return d[a.length()][b.length()];
  }
}
