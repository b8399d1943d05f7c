package org.qtdg.mesh.reference;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The Lagrange functions of one shape and order, which map the reference element to a real one. */
public interface ShapeFunctions {
  int count();

  /** The values {@code [0][node]} and derivatives {@code [1 + axis][node]} at a reference point. */
  double[][] at(double[] point);

  static ShapeFunctions of(Shape shape, int order) {
    return Known.ALL.computeIfAbsent(
        shape.key(order),
        key ->
            shape == Shape.PYRAMID
                ? new PyramidFunctions(order)
                : new SimplexProductFunctions(shape, order));
  }

  /** The cache of {@link #of}. */
  final class Known {
    private static final Map<Integer, ShapeFunctions> ALL = new ConcurrentHashMap<>();

    private Known() {}
  }
}
