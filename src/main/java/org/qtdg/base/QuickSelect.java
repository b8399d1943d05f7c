package org.qtdg.base;

/** Hoare's selection algorithm (1961), which finds the median for recursive bisection. */
@Hot
public final class QuickSelect {
  private QuickSelect() {}

  /** Rearranges {@code items[from, to)} so that no key before {@code rank} exceeds one after it. */
  public static void split(int[] items, int from, int to, int rank, double[] keyOfItem) {
    int low = from;
    int high = to - 1;
    while (low < high) {
      double pivot = keyOfItem[items[(low + high) >>> 1]];
      int i = low;
      int j = high;
      while (i <= j) {
        while (keyOfItem[items[i]] < pivot) {
          i++;
        }
        while (keyOfItem[items[j]] > pivot) {
          j--;
        }
        if (i <= j) {
          int swapped = items[i];
          items[i++] = items[j];
          items[j--] = swapped;
        }
      }
      if (rank <= j) {
        high = j;
      } else if (rank >= i) {
        low = i;
      } else {
        return;
      }
    }
  }

  /** The axis along which the points {@code x[axis][item]} of these items spread the most. */
  public static int longestAxis(int[] items, int from, int to, double[][] x) {
    int longest = 0;
    double greatest = -1;
    for (int k = 0; k < x.length; k++) {
      double low = Double.POSITIVE_INFINITY;
      double high = Double.NEGATIVE_INFINITY;
      double[] axis = x[k];
      for (int i = from; i < to; i++) {
        double coordinate = axis[items[i]];
        low = coordinate < low ? coordinate : low;
        high = coordinate > high ? coordinate : high;
      }
      if (high - low > greatest) {
        greatest = high - low;
        longest = k;
      }
    }
    return longest;
  }
}
