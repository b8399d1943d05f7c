package org.qtdg.problem;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Group;
import org.qtdg.model.BoundaryLaw;
import org.qtdg.model.Model;

/**
 * A linear functional of u, as a weighted sum. Its dual solution z weights the residuals.
 *
 * @param everywhere the weight of the integral of u over the domain
 * @param regions the weights of its integrals over groups of cells
 * @param values the weights of its integrals over groups of faces
 * @param fluxes the weights of the fluxes through groups of faces
 * @param probes the weights of its values at points
 */
public record GoalFunctional(
    double everywhere,
    Map<String, Double> regions,
    Map<String, Double> values,
    Map<String, Double> fluxes,
    List<Model.Point> probes) {
  /** The source of z in the cells of these groups. */
  double source(List<Group> groups) {
    return everywhere + sum(regions, Group.names(groups));
  }

  /**
   * The condition on z where u has this law. The flow of z is the reverse, so a total flux and a
   * diffusive one change places.
   */
  BoundaryLaw dual(BoundaryLaw law, Face face, double[] across) {
    double flux = sum(fluxes, Problem.groupsOf(face));
    double value = sum(values, Problem.groupsOf(face));
    boolean total = law.subject() == BoundaryLaw.Subject.TOTAL_FLUX;
    double[] datum = new double[across.length];
    Arrays.setAll(
        datum,
        q ->
            law.holdsValue()
                ? flux
                : -value - flux * (law.coefficient()[q] + (total ? 0 : -across[q])));
    return new BoundaryLaw(
        law.holdsValue()
            ? law.subject()
            : total ? BoundaryLaw.Subject.DIFFUSIVE_FLUX : BoundaryLaw.Subject.TOTAL_FLUX,
        law.coefficient(),
        datum);
  }

  private static double sum(Map<String, Double> weights, List<String> names) {
    return names.stream().mapToDouble(name -> weights.getOrDefault(name, 0.0)).sum();
  }
}
