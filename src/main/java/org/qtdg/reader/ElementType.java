package org.qtdg.reader;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.qtdg.mesh.MeshFile;
import org.qtdg.mesh.reference.Shape;

/** One of Gmsh's numbered element types. */
record ElementType(Shape shape, int order, int nodeCount) {
  static final int MAX_ORDER = 9;

  /**
   * For each shape in the order of its enum, the types of order 1 to 9: complete, then serendipity.
   */
  private static final int[][] NUMBERS = {
    {15}, {15},
    {1, 8, 26, 27, 28, 62, 63, 64, 65}, {},
    {2, 9, 21, 23, 25, 42, 43, 44, 45}, {2, 9, 20, 22, 24, 52, 53, 54, 55},
    {3, 10, 36, 37, 38, 47, 48, 49, 50}, {3, 16, 39, 40, 41, 57, 58, 59, 60},
    {4, 11, 29, 30, 31, 71, 72, 73, 74}, {4, 11, 137, 32, 33, 79, 80, 81, 82},
    {5, 12, 92, 93, 94, 95, 96, 97, 98}, {5, 17, 99, 100, 101, 102, 103, 104, 105},
    {6, 13, 90, 91, 106, 107, 108, 109, 110}, {6, 18, 111, 112, 113, 114, 115, 116, 117},
    {7, 14, 118, 119, 120, 121, 122, 123, 124}, {7, 19, 125, 126, 127, 128, 129, 130, 131}
  };

  private static final Map<Long, ElementType> KNOWN = new ConcurrentHashMap<>();

  static Optional<ElementType> of(long number) {
    return Optional.ofNullable(KNOWN.computeIfAbsent(number, ElementType::find));
  }

  /** Gmsh's number for the type of an element. */
  static int number(MeshFile.Entry entry) {
    int row = 2 * List.of(Shape.values()).indexOf(entry.shape());
    int number = NUMBERS[row][entry.order() - 1];
    return of(number).orElseThrow().nodeCount == entry.nodes().length
        ? number
        : NUMBERS[row + 1][entry.order() - 1];
  }

  private static @Nullable ElementType find(long number) {
    for (int row = 0; row < NUMBERS.length; row++) {
      for (int order = 1; order <= NUMBERS[row].length; order++) {
        if (NUMBERS[row][order - 1] == number) {
          Shape shape = List.of(Shape.values()).get(row / 2);
          return new ElementType(shape, order, MeshFile.nodeCount(shape, order, row % 2 == 1));
        }
      }
    }
    return null;
  }
}
