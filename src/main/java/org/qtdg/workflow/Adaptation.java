package org.qtdg.workflow;

import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.qtdg.api.Monitor;
import org.qtdg.base.SolverException;
import org.qtdg.base.Text;
import org.qtdg.base.Warning;
import org.qtdg.casefile.Settings;
import org.qtdg.mesh.Mesh;
import org.qtdg.mesh.Subdivision;
import org.qtdg.output.Outcome;
import org.qtdg.post.Estimate;

/**
 * Solves, estimates, marks and refines, until the estimate is below the tolerance or no step is
 * left.
 */
final class Adaptation {
  /** The share of the squared estimate that the marked cells carry (Doerfler's criterion). */
  private static final double BULK = 0.6;

  /**
   * So many steps without a better estimate mean that rounding, or a jump in the data, has the last
   * word.
   */
  private static final int PATIENCE = 8;

  private final Settings.AdaptSettings goal;
  private final Subdivision subdivision;
  private final Function<Mesh, Outcome> solver;
  private final Monitor monitor;

  Adaptation(
      Settings.AdaptSettings goal, Mesh first, Function<Mesh, Outcome> solver, Monitor monitor) {
    this.goal = goal;
    this.solver = solver;
    this.monitor = monitor;
    subdivision = new Subdivision(first);
  }

  private static Estimate estimate(Outcome outcome) {
    return outcome.solved().estimate().orElseThrow();
  }

  /** Goes on from the solution on the first mesh. */
  Outcome improve(Outcome first) {
    Outcome latest = first;
    Outcome best = first;
    for (int step = 1, idle = 0; ; step++) {
      double estimate = estimate(latest).relative();
      monitor.report(
          "Step "
              + step
              + ": "
              + latest.mesh().cells().size()
              + " cells, "
              + latest.unknowns()
              + " unknowns, estimated error "
              + Text.number(estimate, 3));
      if (estimate <= goal.tolerance()) {
        return latest;
      }
      idle = estimate < 0.99 * estimate(best).relative() ? 0 : idle + 1;
      best = idle == 0 ? latest : best;
      if (idle > PATIENCE) {
        return shortOf(
            best,
            "refining no longer helps. Rounding, solver.tolerance or a jump in the boundary values sets a limit: raise adapt.tolerance.");
      }
      BitSet marked = mark(latest);
      if (marked.isEmpty()) {
        return shortOf(
            latest,
            "another step would pass adapt.max_unknowns = "
                + goal.mostUnknowns()
                + ". Raise that, the degree or adapt.tolerance.");
      }
      try {
        latest = solver.apply(subdivision.split(marked::get));
      } catch (SolverException failed) {
        return shortOf(latest, "the next step failed: " + failed.getMessage());
      }
    }
  }

  /**
   * The worst cells, as far as the unknowns allow; none if those that fit would gain too little.
   */
  private BitSet mark(Outcome outcome) {
    Mesh mesh = outcome.mesh();
    Estimate estimate = estimate(outcome);
    double[] errors = estimate.cells();
    double total = Math.pow(estimate.relative(), 2);
    // The last step need not overshoot.
    double wanted =
        Math.min(BULK * total, 1.5 * (total - 0.7 * goal.tolerance() * goal.tolerance()));
    long room = goal.mostUnknowns() / (outcome.unknowns() / errors.length) - errors.length;
    BitSet marked = new BitSet();
    double carried = 0;
    for (int cell :
        IntStream.range(0, errors.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -errors[i]))
            .toList()) {
      Set<Integer> together =
          marked.get(cell) ? Set.of() : periodicImages(mesh, cell, new HashSet<>());
      room -= together.stream().mapToInt(subdivision::growth).sum();
      if (carried >= wanted || room < 0) {
        break;
      }
      together.forEach(marked::set);
      carried += errors[cell] * errors[cell];
    }
    return carried < wanted / 4 ? new BitSet() : marked;
  }

  /** Periodic faces must stay alike, so their cells are split together. */
  private static Set<Integer> periodicImages(Mesh mesh, int cell, Set<Integer> found) {
    if (found.add(cell)) {
      mesh.cell(cell).faces().stream()
          .filter(face -> face.motion() != null)
          .forEach(face -> periodicImages(mesh, face.neighbour(), found));
    }
    return found;
  }

  private Outcome shortOf(Outcome outcome, String cause) {
    return outcome.warned(
        List.of(
            new Warning(
                "tolerance-not-reached",
                "The estimated error is "
                    + Text.number(estimate(outcome).relative(), 3)
                    + " with "
                    + outcome.unknowns()
                    + " unknowns, above adapt.tolerance = "
                    + Text.number(goal.tolerance())
                    + ", and "
                    + cause)));
  }
}
