package org.qtdg.nonlinear;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import org.qtdg.geometry.Points;
import org.qtdg.linalg.Vectors;

/**
 * Anderson's acceleration (1965) of w = G(w). The next iterate is the combination of the last few
 * G(w) whose changes G(w) - w cancel best.
 */
final class AndersonAcceleration {
  /** So many earlier steps are kept, which is a usual depth for the method. */
  private static final int MEMORY = 5;

  private final Deque<double[]> images = new ArrayDeque<>();
  private final Deque<double[]> changes = new ArrayDeque<>();

  double[] next(double[] image, double[] change) {
    List<double[]> axes = new ArrayList<>();
    List<double[]> steps = new ArrayList<>();
    double[] next = image.clone();
    Iterator<double[]> earlier = images.iterator();
    // Gram-Schmidt runs from the latest change back, and stops at the first dependent one.
    for (double[] old : changes) {
      double[] axis = Points.plus(change, -1, old);
      double[] step = Points.plus(image, -1, earlier.next());
      double before = Vectors.norm(axis);
      for (int k = 0; k < axes.size(); k++) {
        double overlap = Vectors.dot(axes.get(k), axis);
        Vectors.add(axis, -overlap, axes.get(k));
        Vectors.add(step, -overlap, steps.get(k));
      }
      double length = Vectors.norm(axis);
      if (!(length > 1e-5 * before)) {
        break;
      }
      axes.add(Vectors.scaled(1 / length, axis));
      steps.add(Vectors.scaled(1 / length, step));
      Vectors.add(
          next, -Vectors.dot(axes.get(axes.size() - 1), change), steps.get(steps.size() - 1));
    }
    images.addFirst(image);
    changes.addFirst(change);
    if (images.size() > MEMORY) {
      images.removeLast();
      changes.removeLast();
    }
    return next;
  }

  void forget() {
    images.clear();
    changes.clear();
  }
}
