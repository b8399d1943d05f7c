package org.qtdg.base;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Disjoint sets of the integers below a bound. */
public final class UnionFind {
  private final int[] parent;

  public UnionFind(int size) {
    parent = new int[size];
    Arrays.setAll(parent, i -> i);
  }

  /** The smallest member of the set that holds i. */
  public int find(int i) {
    while (parent[i] != i) {
      parent[i] = parent[parent[i]];
      i = parent[i];
    }
    return i;
  }

  /** Whether all the integers are in one set. */
  public boolean isConnected() {
    return IntStream.range(0, parent.length).allMatch(i -> find(i) == 0);
  }

  public void join(int i, int j) {
    int a = find(i);
    int b = find(j);
    parent[Math.max(a, b)] = Math.min(a, b);
  }
}
