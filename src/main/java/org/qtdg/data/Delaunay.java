package org.qtdg.data;

import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.qtdg.base.Hot;
import org.qtdg.geometry.Points;

/**
 * The Delaunay triangulation in 2D or 3D, by the method of Bowyer (1981) and Watson (1981). The
 * points are perturbed slightly into general position, and the predicates are exact. Each side of
 * the hull has a simplex with a corner at infinity.
 */
final class Delaunay {
  private static final int INFINITE = -1;
  private static final int UNUSED = -2;

  /** The perturbation, relative to the extent: far above rounding, and far below any cell. */
  private static final double JITTER = 1e-11;

  /** A relative determinant below this, some 50 rounding errors, is computed again exactly. */
  private static final double UNCERTAIN = 1e-14;

  private final int d;
  private final int n;
  private final double[][] points;

  /** For each simplex, n corners in positive order, and the neighbour opposite each. */
  private int[] corners = new int[64];

  private int[] neighbours = new int[64];
  private int count;
  private final Deque<Integer> free = new ArrayDeque<>();
  private final double[][] matrix = new double[4][4];

  private Delaunay(double[][] x) {
    d = x.length;
    n = d + 1;
    double[][] box = Points.bounds(x);
    double size = Points.distance(box[0], box[1]);
    SplittableRandom random = new SplittableRandom(1);
    points = Points.transpose(x);
    for (double[] point : points) {
      Arrays.setAll(point, k -> (point[k] - box[0][k]) / size + JITTER * random.nextDouble());
    }
  }

  /** Triangulates distinct points {@code [axis][point]}, and lists the simplices' corners. */
  static int[] of(double[][] x) {
    Delaunay mesh = new Delaunay(x);
    int[] local = Points.localOrder(x);
    // Inserting the points in ever denser rounds keeps the walks and the cavities small.
    int[] order =
        IntStream.rangeClosed(0, 10)
            .flatMap(
                round ->
                    IntStream.range(0, local.length)
                        .filter(i -> Integer.numberOfTrailingZeros(i) / 3 == 10 - round)
                        .map(i -> local[i]))
            .toArray();
    mesh.start(Arrays.copyOf(order, mesh.n));
    int last = 0;
    for (int i = mesh.n; i < order.length; i++) {
      last = mesh.insert(order[i], last);
    }
    return IntStream.range(0, mesh.count)
        .mapToObj(mesh::corners)
        .filter(simplex -> Arrays.stream(simplex).allMatch(corner -> corner >= 0))
        .flatMapToInt(Arrays::stream)
        .toArray();
  }

  private int[] corners(int simplex) {
    return Arrays.copyOfRange(corners, n * simplex, n * simplex + n);
  }

  private int add(int[] own) {
    int simplex = free.isEmpty() ? count++ : free.pop();
    if (n * count > corners.length) {
      corners = Arrays.copyOf(corners, 2 * n * count);
      neighbours = Arrays.copyOf(neighbours, 2 * n * count);
    }
    System.arraycopy(own, 0, corners, n * simplex, n);
    return simplex;
  }

  private void start(int[] first) {
    if (orientation(first) < 0) {
      swap(first, 0, 1);
    }
    add(first);
    Map<Long, Integer> open = new HashMap<>();
    for (int i = 0; i < n; i++) {
      int[] outer = first.clone();
      outer[i] = INFINITE;
      swap(outer, (i + 1) % n, (i + 2) % n);
      attach(outer, i, i, open);
    }
  }

  private static void swap(int[] array, int i, int j) {
    int kept = array[i];
    array[i] = array[j];
    array[j] = kept;
  }

  /** Adds a simplex on a side of an old one, and links it to the others around its apex. */
  private int attach(int[] own, int apex, int side, Map<Long, Integer> open) {
    int simplex = add(own);
    neighbours[n * simplex + apex] = side / n;
    neighbours[side] = simplex;
    for (int i = 0; i < n; i++) {
      if (i == apex) {
        continue;
      }
      long key = 0;
      for (int j = 0; j < n; j++) {
        long corner = own[j] + 2L;
        key =
            j == i || j == apex ? key : Math.min(key, corner) * 0x9E3779B1L + Math.max(key, corner);
      }
      Integer other = open.putIfAbsent(key, n * simplex + i);
      if (other != null) {
        neighbours[other] = simplex;
        neighbours[n * simplex + i] = other / n;
      }
    }
    return simplex;
  }

  /** Inserts a point, searching from the simplex {@code near}. Returns a new simplex. */
  private int insert(int point, int near) {
    List<Integer> cavity = new ArrayList<>(List.of(walk(point, near)));
    Set<Integer> gone = new HashSet<>(cavity);
    // Each entry has a simplex, its side, and the neighbour's index for that side.
    List<int[]> cavitySides = new ArrayList<>();
    for (int k = 0; k < cavity.size(); k++) {
      int simplex = cavity.get(k);
      for (int i = 0; i < n; i++) {
        int other = neighbours[n * simplex + i];
        if (gone.contains(other)) {
          continue;
        }
        if (conflicts(other, point)) {
          gone.add(other);
          cavity.add(other);
        } else {
          int back = n * other;
          while (neighbours[back] != simplex) {
            back++;
          }
          cavitySides.add(new int[] {simplex, i, back});
        }
      }
    }
    Map<Long, Integer> open = new HashMap<>();
    int last = near;
    for (int[] side : cavitySides) {
      last = attach(with(side[0], side[1], point), side[1], side[2], open);
    }
    for (int simplex : cavity) {
      corners[n * simplex] = UNUSED;
      free.push(simplex);
    }
    return last;
  }

  private int[] with(int simplex, int corner, int point) {
    int[] own = corners(simplex);
    own[corner] = point;
    return own;
  }

  private int infiniteCorner(int simplex) {
    int i = d;
    while (i >= 0 && corners[n * simplex + i] != INFINITE) {
      i--;
    }
    return i;
  }

  /** Walks to the simplex that holds a point, or to the infinite one that faces it. */
  private int walk(int point, int from) {
    int simplex = infiniteCorner(from) < 0 ? from : neighbours[n * from + infiniteCorner(from)];
    for (int i = 0; i < n && infiniteCorner(simplex) < 0; i++) {
      if (orientation(with(simplex, i, point)) < 0) {
        simplex = neighbours[n * simplex + i];
        i = -1;
      }
    }
    return simplex;
  }

  private boolean conflicts(int simplex, int point) {
    int infinite = infiniteCorner(simplex);
    return infinite >= 0
        ? orientation(with(simplex, infinite, point)) > 0
        : sign(corners(simplex), n, point) > 0;
  }

  private int orientation(int[] own) {
    return sign(own, d, own[d]);
  }

  /** The exact sign of the orientation determinant (size d) or in-sphere one (size d + 1). */
  @Hot
  private int sign(int[] own, int size, int from) {
    double largest = 0;
    for (int i = 0; i < size; i++) {
      matrix[i][d] = 0;
      for (int k = 0; k < d; k++) {
        matrix[i][k] = points[own[i]][k] - points[from][k];
        matrix[i][d] += matrix[i][k] * matrix[i][k];
      }
      largest = Math.max(largest, matrix[i][d]);
    }
    double value = minor(size, (1 << size) - 1);
    if (Math.abs(value)
        > UNCERTAIN
            * (d == 2 ? largest : largest * Math.sqrt(largest))
            * (size > d ? largest : 1)) {
      return value > 0 ? 1 : -1;
    }
    BigDecimal[][] exact = new BigDecimal[size][n];
    for (int i = 0; i < size; i++) {
      exact[i][d] = BigDecimal.ZERO;
      for (int k = 0; k < d; k++) {
        exact[i][k] = new BigDecimal(points[own[i]][k]).subtract(new BigDecimal(points[from][k]));
        exact[i][d] = exact[i][d].add(exact[i][k].pow(2));
      }
    }
    return minor(exact, size, (1 << size) - 1).signum();
  }

  /** The minor of the first rows and of the columns whose bits are set. */
  @Hot
  private double minor(int rows, int columns) {
    if (rows == 1) {
      return matrix[0][Integer.numberOfTrailingZeros(columns)];
    }
    double sum = 0;
    for (int left = columns; left != 0; left &= left - 1) {
      int k = Integer.numberOfTrailingZeros(left);
      sum = matrix[rows - 1][k] * minor(rows - 1, columns ^ (1 << k)) - sum;
    }
    return sum;
  }

  @Hot
  private static BigDecimal minor(BigDecimal[][] exact, int rows, int columns) {
    BigDecimal sum = rows == 0 ? BigDecimal.ONE : BigDecimal.ZERO;
    for (int left = columns; left != 0; left &= left - 1) {
      int k = Integer.numberOfTrailingZeros(left);
      sum = exact[rows - 1][k].multiply(minor(exact, rows - 1, columns ^ (1 << k))).subtract(sum);
    }
    return sum;
  }
}
