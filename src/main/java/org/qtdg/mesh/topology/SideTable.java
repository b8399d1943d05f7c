package org.qtdg.mesh.topology;

import java.util.Arrays;

/** A map from a side's vertex set to a number, chained by least vertex. It is not thread-safe. */
public final class SideTable {
  private static final int WIDTH = 5;

  private final int[] head;

  /** For each side: the next in its chain, its number, and its other three vertices. */
  private int[] sides;

  private int end = WIDTH;

  /** The sorted vertices of the side that is being looked up, padded with -1. */
  private final int[] key = new int[4];

  public SideTable(int vertexCount) {
    this(vertexCount, 256);
  }

  /** A table with room for so many sides. It grows if more come. */
  SideTable(int vertexCount, int room) {
    head = new int[vertexCount];
    sides = new int[WIDTH * (room + 1)];
  }

  /** The number of this side, or -1. */
  public int get(int[] vertices) {
    return find(vertices);
  }

  /** Returns the side's number if it has one. Otherwise stores the given one and returns -1. */
  public int putIfAbsent(int[] vertices, int number) {
    int found = find(vertices);
    if (found < 0) {
      sides = end < sides.length ? sides : Arrays.copyOf(sides, 2 * end);
      sides[end] = head[key[0]];
      sides[end + 1] = number;
      sides[end + 2] = key[1];
      sides[end + 3] = key[2];
      sides[end + 4] = key[3];
      head[key[0]] = end;
      end += WIDTH;
    }
    return found;
  }

  private int find(int[] vertices) {
    sort(vertices);
    for (int at = head[key[0]]; at != 0; at = sides[at]) {
      if (sides[at + 2] == key[1] && sides[at + 3] == key[2] && sides[at + 4] == key[3]) {
        return sides[at + 1];
      }
    }
    return -1;
  }

  private void sort(int[] vertices) {
    key[1] = -1;
    key[2] = -1;
    key[3] = -1;
    for (int i = 0; i < vertices.length; i++) {
      int j = i;
      for (; j > 0 && key[j - 1] > vertices[i]; j--) {
        key[j] = key[j - 1];
      }
      key[j] = vertices[i];
    }
  }
}
