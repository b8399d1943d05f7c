package org.qtdg.uncertainty;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.qtdg.base.Ranks;
import org.qtdg.base.Workers;
import org.qtdg.dg.Solution;
import org.qtdg.geometry.Points;
import org.qtdg.geometry.Quadrature;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Group;
import org.qtdg.mesh.Mesh;
import org.qtdg.model.BoundaryLaw;
import org.qtdg.model.Term;
import org.qtdg.post.Figure;
import org.qtdg.post.Measurements;
import org.qtdg.post.PointValue;
import org.qtdg.problem.Coefficients;
import org.qtdg.problem.Material;
import org.qtdg.problem.Problem;

/**
 * The error of values in a boundary layer that is thinner than its cells. Neither a solution nor
 * its companion holds such a layer, but each misses the boundary condition by its height. The layer
 * is taken as height times exp(-distance / thickness), which solves the equation along the normal.
 */
final class BoundaryLayers {
  /** The layer at the points of a face's rule. Its height is 0 where the cell is the thinner. */
  record Layer(Face face, Quadrature rule, double[] height, double[] thickness) {
    /** Its size at a point. The distance is never overstated, also from a curved face. */
    double at(double[] point) {
      double[] along = new double[rule.size()];
      double[] apart = new double[rule.size()];
      int nearest = 0;
      for (int q = 0; q < along.length; q++) {
        double[] offset = Points.plus(Points.column(rule.x(), q), -1, point);
        along[q] = Points.dot(offset, Points.column(rule.normals(), q));
        apart[q] = Vectors.norm(offset);
        nearest = apart[q] < apart[nearest] ? q : nearest;
      }
      double distance =
          Math.max(
              Math.abs(along[nearest]) - Vectors.spread(along),
              apart[nearest] - Points.diameter(face.corners()) / 2);
      return Math.abs(height[nearest]) * Math.exp(-Math.max(0, distance) / thickness[nearest]);
    }
  }

  private BoundaryLayers() {}

  /** The layers on this rank's faces. */
  static List<Layer> find(Solution solution, Workers workers) {
    Mesh mesh = solution.mesh();
    double length = Points.distance(mesh.bounds()[0], mesh.bounds()[1]);
    return solution
        .mapMeasuredFaces(
            workers,
            faces ->
                faces.stream().flatMap(face -> layer(solution, face, length).stream()).toList())
        .stream()
        .flatMap(List::stream)
        .toList();
  }

  /** What the layers would add to each probe and mean. */
  static Map<Figure, Double> of(
      List<Layer> layers,
      Mesh mesh,
      Measurements measured,
      Map<String, PointValue> probes,
      Ranks ranks) {
    HashMap<Figure, Double> own = new HashMap<>();
    for (Layer layer : layers) {
      double content = layer.rule.integral(Vectors.product(layer.height, layer.thickness));
      own.merge(Figure.INTEGRAL, content, Double::sum);
      own.merge(Figure.MEAN, content / measured.domain().measure(), Double::sum);
      for (String name : Group.names(mesh.groups(layer.face.cell()))) {
        double measure = requireNonNull(measured.regions().get(name)).measure();
        own.merge(Figure.Kind.REGION_MEAN.of(name), content / measure, Double::sum);
      }
      for (String name : Problem.groupsOf(layer.face)) {
        Measurements.Boundary group = requireNonNull(measured.boundaries().get(name));
        // Where u is given, the bar of its mean has the whole mismatch already.
        if (group.outflow().held() == 0) {
          own.merge(
              Figure.Kind.BOUNDARY_MEAN.of(name),
              layer.rule.integral(layer.height) / group.values().measure(),
              Double::sum);
        }
      }
    }
    probes.forEach(
        (name, probe) -> {
          double[] point = Points.column(mesh.embedding().toOwn(Points.single(probe.point())), 0);
          own.put(
              Figure.Kind.PROBE.of(name),
              layers.stream().mapToDouble(layer -> layer.at(point)).max().orElse(0));
        });
    Map<Figure, Double> all = new HashMap<>();
    for (Map<Figure, Double> part : ranks.gather(own)) {
      part.forEach(
          (figure, size) ->
              all.merge(
                  figure, size, figure.kind() == Figure.Kind.PROBE ? Math::max : Double::sum));
    }
    all.replaceAll((figure, size) -> Math.abs(size));
    return all;
  }

  /** The layer on a face. A flow along the wall feeds it over the whole {@code length}. */
  private static Optional<Layer> layer(Solution solution, Face face, double length) {
    Material material = solution.problem().material(face.cell());
    if (!face.isOutline()
        || solution.mesh().isOnAxis(face)
        || (material.lacks(Term.VELOCITY) && material.lacks(Term.REACTION))) {
      return Optional.empty();
    }
    Quadrature rule = solution.mesh().quadrature(face, solution.method().degree());
    Coefficients c = material.unchecked(face.cell(), rule.x(), face.element());
    double[] diffusion = rule.normalPart(c.diffuse(rule.normals()));
    double[] outflow = rule.normalPart(c.velocity());
    double[] speed = c.speed();
    Quadrature inside = solution.mesh().quadrature(solution.mesh().cell(face.cell()), 1);
    double reaction =
        inside.integral(material.inside(face.cell(), inside.x()).reaction()) / inside.measure();
    double[] thickness = new double[rule.size()];
    for (int q = 0; q < thickness.length; q++) {
      // The decay rate r solves K r^2 - (beta . n) r = renewal.
      double renewal = Math.max(0, reaction) + speed[q] / length;
      double half = outflow[q] / 2;
      thickness[q] =
          diffusion[q] / (half + Math.hypot(half, Math.sqrt(diffusion[q]) * Math.sqrt(renewal)));
    }
    double width = face.element().diameter();
    BoundaryLaw law =
        Arrays.stream(thickness).anyMatch(own -> own < width)
            ? solution.problem().law(face, rule)
            : null;
    if (law == null) {
      return Optional.empty();
    }
    Solution.Values u = solution.withGradient(face.cell(), rule.x());
    double[] inward = rule.normalPart(c.diffuse(u.gradient()));
    double[] height = new double[rule.size()];
    for (int q = 0; q < height.length; q++) {
      if (!(thickness[q] > 0 && thickness[q] < width)) {
        thickness[q] = width;
      } else if (law.holdsValue()) {
        height[q] = law.datum()[q] - u.u()[q];
      } else {
        double rate =
            law.coefficient()[q]
                - (law.subject() == BoundaryLaw.Subject.TOTAL_FLUX ? outflow[q] : 0);
        height[q] =
            -(inward[q] + law.datum()[q] + rate * u.u()[q])
                / (diffusion[q] / thickness[q] + Math.max(0, rate));
      }
    }
    return Optional.of(new Layer(face, rule, height, thickness));
  }
}
