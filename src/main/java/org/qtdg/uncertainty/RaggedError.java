package org.qtdg.uncertainty;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.qtdg.dg.FluxIntegrals;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Group;
import org.qtdg.post.Figure;
import org.qtdg.post.Measurements;
import org.qtdg.problem.Problem;

/**
 * The error that comes from groups whose edges run through cells. The doubtful share of such a
 * group's area is a like share of what crosses it, and so of all that this drives.
 *
 * @param measuredShares for each group beside such an edge, the doubtful share of its own area
 * @param share the sum of the shares by which the solution itself is in doubt
 * @param level by how much u must shift as a whole, to give off the doubtful flux elsewhere
 */
public record RaggedError(Map<String, Double> measuredShares, double share, double level) {
  /** Near a ragged edge a figure moves by more than the mean share. This is a judgement. */
  private static final double SAFETY = 2;

  public static RaggedError of(Problem problem, Measurements measured) {
    Map<String, Double> shares = new HashMap<>();
    double share = 0;
    double flux = 0;
    for (Group group : problem.mesh().groups()) {
      if (group.doubtful() == 0) {
        continue;
      }
      List<Face> faces = problem.faceGroups().getOrDefault(group.name(), List.of());
      // A group without a condition only measures, unless the flow has one on it.
      boolean acts =
          problem.hasVelocity()
              || faces.stream()
                  .anyMatch(
                      face ->
                          face.isOutline() && problem.condition(face).group().equals(group.name()));
      double greatest = 0;
      for (String name : groupsAlong(problem, group, faces)) {
        Measurements.Boundary side = requireNonNull(measured.boundaries().get(name));
        double own =
            SAFETY * group.doubtful() / Math.max(group.doubtful(), side.values().measure());
        shares.merge(name, own, Double::sum);
        if (acts && (name.equals(group.name()) || side.outflow().diffusive() > 0)) {
          greatest = Math.max(greatest, own);
          flux += own * side.outflow().diffusive();
        }
      }
      share += greatest;
    }
    double conductance =
        measured.outflows().mapToDouble(FluxIntegrals::conductance).sum()
            + measured.absorbed() / Math.max(Double.MIN_NORMAL, measured.domain().size());
    return new RaggedError(Map.copyOf(shares), share, conductance > 0 ? flux / conductance : 0);
  }

  /** The group, and those that have the rest of the geometry's faces which it cuts. */
  private static Set<String> groupsAlong(Problem problem, Group group, List<Face> faces) {
    Set<String> names = new TreeSet<>();
    Set<Integer> entities =
        faces.stream().map(face -> face.label().entity()).collect(Collectors.toSet());
    for (Face face : problem.mesh().outlineSamples()) {
      if (face.label().groups().contains(group)) {
        names.add(group.name());
      } else if (entities.contains(face.label().entity())) {
        names.addAll(Problem.groupsOf(face));
      }
    }
    return names;
  }

  /** The share of its size by which a figure is in doubt. */
  public double share(Figure figure) {
    return Math.max(share, measuredShares.getOrDefault(figure.name(), 0.0));
  }

  /** The error of a figure, given what a share of it is a share of. */
  double of(Figure figure, double span, double volume) {
    double shift =
        figure.kind() == Figure.Kind.INTEGRAL
            ? level * volume
            : figure.kind().isFlux() || figure.kind() == Figure.Kind.JUMP ? 0 : level;
    return share(figure) * span + shift;
  }
}
