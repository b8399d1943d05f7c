package org.qtdg.base;

import java.util.Arrays;

/** Groups indices by a small key, in linear time. */
public final class Buckets {
  private Buckets() {}

  /**
   * For each key below {@code count}, the indices that have it, rising. Negative keys are left out.
   */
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
