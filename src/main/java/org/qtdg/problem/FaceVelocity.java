package org.qtdg.problem;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.qtdg.field.Inputs;
import org.qtdg.geometry.Points;
import org.qtdg.geometry.Quadrature;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Label;
import org.qtdg.mesh.Mesh;
import org.qtdg.model.Term;

/**
 * The velocity on the faces. Data from another mesh are never quite tangent to this one's walls, so
 * a part of the boundary counts as a wall if little flows through it, and slowly. The thresholds
 * are judgements of a typical interpolation error, not measurements.
 */
public final class FaceVelocity {
  /** The mean normal speed on a wall is at most this share of the mean speed in the domain. */
  private static final double WALL_SPEED = 0.03;

  /** The net flow through a wall is at most this share of that through the whole boundary. */
  private static final double WALL_FLOW = 0.005;

  private final Mesh mesh;
  private final Material[] materials;
  private final KnownFields fields;
  private final Set<Label> walls = new HashSet<>();

  FaceVelocity(Mesh mesh, Material[] materials, KnownFields fields) {
    this.mesh = mesh;
    this.materials = materials;
    this.fields = fields;
    if (Arrays.stream(materials).anyMatch(FaceVelocity::isImported)) {
      findWalls();
    }
  }

  private Material material(int cell) {
    return materials[mesh.region(cell)];
  }

  private static boolean isImported(Material material) {
    return material.velocityOrigin() == VelocityOrigin.DATA;
  }

  private void findWalls() {
    Map<Label, double[]> sums = new HashMap<>();
    double speed = 0;
    double measure = 0;
    for (Face face :
        mesh.boundaryFaces().stream().filter(face -> isImported(material(face.cell()))).toList()) {
      NormalVelocity flow = across(face, mesh.quadrature(face, 2));
      Vectors.add(
          sums.computeIfAbsent(face.label(), key -> new double[3]),
          1,
          new double[] {
            flow.rule().measure(),
            flow.rule().integral(flow.across()),
            flow.rule().integral(Arrays.stream(flow.across()).map(Math::abs).toArray())
          });
    }
    for (int cell = 0; cell < mesh.cellCount(); cell += mesh.cellCount() / 1000 + 1) {
      Quadrature rule = mesh.quadrature(mesh.cell(cell), 0);
      speed +=
          rule.integral(Points.lengths(material(cell).field(Term.VELOCITY).values(cell, rule.x())));
      measure += isImported(material(cell)) ? rule.measure() : 0;
    }
    double through = sums.values().stream().mapToDouble(sum -> Math.abs(sum[1])).sum();
    double slow = WALL_SPEED * speed / measure;
    // In a closed vessel, any flow through the boundary is error.
    boolean closed = sums.values().stream().allMatch(sum -> sum[2] <= slow * sum[0]);
    sums.forEach(
        (label, sum) -> {
          if (closed || (sum[2] <= slow * sum[0] && Math.abs(sum[1]) <= WALL_FLOW * through)) {
            walls.add(label);
          }
        });
  }

  /** The velocity {@code [axis][point]} on a face, as the limit from within its cell. */
  public double[][] on(Face face, Quadrature rule) {
    Material material = material(face.cell());
    if (material.lacks(Term.VELOCITY)) {
      return Points.zeros(rule.x().length, rule.size());
    }
    Inputs inside = material.formulas.inputs;
    double[][] beta =
        material.velocity(
            face.cell(),
            rule.x(),
            face.element(),
            material.velocityOrigin().isDiscrete() ? fields.onFace(inside, face, rule) : inside);
    if (isImported(material) && face.isBoundary() && walls.contains(face.label())) {
      double[] across = rule.normalPart(beta);
      for (int k = 0; k < beta.length; k++) {
        Vectors.addProduct(beta[k], -1, across, rule.normals()[k]);
      }
    }
    return beta;
  }

  public NormalVelocity across(Face face, Quadrature rule) {
    Material material = material(face.cell());
    if (material.lacks(Term.VELOCITY)) {
      return new NormalVelocity(rule, new double[rule.size()], 0, face.normalError());
    }
    double[][] beta = on(face, rule);
    // The centre gives the speed a scale where it vanishes on the wall.
    double[][] centre =
        material.velocity(
            face.cell(),
            Points.single(face.element().centre()),
            face.element(),
            material.formulas.inputs);
    return new NormalVelocity(
        rule,
        rule.normalPart(beta),
        Math.max(Vectors.largest(Points.lengths(beta)), Points.lengths(centre)[0]),
        material.velocityOrigin().directionError(face));
  }

  /** The total of beta's divergence at the wells of a cell. */
  public double wells(int cell) {
    double sum = 0;
    for (PointSources.Source well :
        material(cell).velocityOrigin().isDiscrete()
            ? fields.wells(cell)
            : List.<PointSources.Source>of()) {
      MaterialExpressions formulas = material(cell).formulas;
      sum +=
          well.strength()
              * formulas.field(List.of(formulas.flowFactor()))
                  .values(cell, Points.single(well.x()))[0][0];
    }
    return sum;
  }

  /** Whether a well of the solved flow brings fluid in. That fluid carries no u, and so dilutes. */
  public boolean injects() {
    return fields.inputs().hasFlow()
        && IntStream.range(0, mesh.cellCount()).anyMatch(cell -> wells(cell) > 0);
  }
}
