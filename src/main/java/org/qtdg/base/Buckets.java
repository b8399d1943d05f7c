package org.qtdg.base;

import java.util.Arrays;

/** Groups indices by a small integer key, as a counting sort does. */
public final class Buckets {
  private Buckets() {}

  /** The distinct values in ascending order. The argument is overwritten. */
  public static int[] distinct(int[] values) {
    Arrays.sort(values);
    int count = Math.min(1, values.length);
    for (int k = 1; k < values.length; k++) {
      if (values[k] != values[count - 1]) {
        values[count++] = values[k];
      }
    }
    return Arrays.copyOf(values, count);
  }

  /** For each key below {@code count}, its indices in order. Negative keys are left out. */
  public static int[][] of(int[] keys, int count) {
    int[] sizes = new int[count];
    for (int key : keys) {
      if (key >= 0) {
        sizes[key]++;
      }
    }
    int[][] buckets = new int[count][];
    Arrays.setAll(buckets, key -> new int[sizes[key]]);
    for (int i = keys.length - 1; i >= 0; i--) {
      if (keys[i] >= 0) {
        buckets[keys[i]][--sizes[keys[i]]] = i;
      }
    }
    return buckets;
  }
}
