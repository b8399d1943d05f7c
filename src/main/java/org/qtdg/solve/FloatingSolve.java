package org.qtdg.solve;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.qtdg.base.SolverException;
import org.qtdg.dg.FluxIntegrals;
import org.qtdg.dg.Solution;
import org.qtdg.geometry.Points;
import org.qtdg.mesh.Face;
import org.qtdg.model.Floating;
import org.qtdg.post.Measurements;
import org.qtdg.velocity.DiscreteVelocity;

/**
 * Solves a problem with floating groups, by superposition. One solve with each group's value raised
 * gives the matrix of conductances between them, and that gives the values at which each takes its
 * total.
 */
final class FloatingSolve {
  private final DiscreteVelocity velocity;
  private final RunContext run;
  private final Map<String, List<Face>> groups;
  private final List<String> names;

  FloatingSolve(DiscreteVelocity velocity, RunContext run) {
    this.velocity = velocity;
    this.run = run;
    groups = velocity.problem().floatingGroups();
    names = List.copyOf(groups.keySet());
  }

  SolveResult solve(Function<DiscreteVelocity, PreparedOperator> prepare, WarmStart start) {
    int n = names.size();
    double[] values = new double[n];
    PreparedOperator operator = prepare.apply(heldAt(values));
    Function<double[], SolveResult> solveAt =
        at ->
            operator.solve(
                operator.operator().load(heldAt(at), run.workers(), run.stages()), start.guess());
    Solution grounded = operator.solve(operator.firstLoad(), start.guess()).solution();
    double[] base = outflows(grounded, values);
    // A rise of the size of u keeps the differences clear of rounding, in any units.
    double size = Measurements.of(grounded, run.ranks(), run.workers()).domain().size();
    double rise = size > 0 ? size : 1;
    DMatrixRMaj conductances = new DMatrixRMaj(n, n);
    for (int j = 0; j < n; j++) {
      double[] raised = new double[n];
      raised[j] = rise;
      double[] changed = outflows(solveAt.apply(raised).solution(), raised);
      for (int i = 0; i < n; i++) {
        conductances.set(i, j, (base[i] - changed[i]) / rise);
      }
    }
    DMatrixRMaj found = DMatrixRMaj.wrap(n, 1, values);
    if (!CommonOps_DDRM.solve(
        conductances, DMatrixRMaj.wrap(n, 1, Points.plus(base, 1, totals())), found)) {
      throw new SolverException(
          "nothing fixes the value of a floating group. Hold one group at a value with dirichlet.");
    }
    return solveAt.apply(found.data);
  }

  private DiscreteVelocity heldAt(double[] values) {
    Map<String, Double> named = new HashMap<>();
    for (int k = 0; k < values.length; k++) {
      named.put(names.get(k), values[k]);
    }
    return velocity.on(velocity.problem().withFloatingValues(named));
  }

  /** What is to enter through each group. */
  private double[] totals() {
    return groups.values().stream()
        .mapToDouble(
            faces ->
                ((Floating) velocity.problem().condition(faces.get(0)).stated())
                    .total(velocity.problem().time()))
        .toArray();
  }

  /** The flux out through each group, less what a flow carries at the group's value. */
  private double[] outflows(Solution solution, double[] values) {
    double[] own = new double[values.length];
    for (int k = 0; k < own.length; k++) {
      List<Face> faces =
          requireNonNull(groups.get(names.get(k))).stream()
              .filter(face -> solution.owned().holds(face.cell()))
              .toList();
      Map<Face, FluxIntegrals> fluxes = FluxIntegrals.of(solution, faces, 1);
      FluxIntegrals sum =
          faces.stream().map(fluxes::get).reduce(FluxIntegrals.NONE, FluxIntegrals::plus);
      own[k] = sum.total() - values[k] * sum.flow();
    }
    return run.ranks().sum(own);
  }
}
