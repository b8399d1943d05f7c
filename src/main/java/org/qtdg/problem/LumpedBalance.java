package org.qtdg.problem;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.stream.Stream;
import org.qtdg.geometry.Quadrature;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Mesh;
import org.qtdg.model.BoundaryLaw;
import org.qtdg.model.Term;

/**
 * The balance of the whole domain if u were one constant.
 *
 * @param net the outflow minus the inflow
 * @param gross the sum of the absolute values of its terms
 * @param held the measure on which u is given
 * @param level the mean of the given values
 */
public record LumpedBalance(double net, double gross, double volume, double held, double level) {
  /**
   * Samples every {@code stride}-th cell, with the rules of this degree. A Dirichlet value is taken
   * to conduct through a third of the domain's thickness.
   */
  public static LumpedBalance of(Problem problem, double u, int degree, int stride) {
    Mesh mesh = problem.mesh();
    double[] sums = new double[2];
    java.util.function.DoubleConsumer add =
        part -> {
          sums[0] += part;
          sums[1] += Math.abs(part);
        };
    problem.points().all().forEach(source -> add.accept(-source.strength()));
    double volume = 0;
    for (int cell = 0; cell < mesh.cellCount(); cell += stride) {
      Quadrature rule = problem.rules().of(cell, degree);
      Material material = problem.material(cell);
      volume += stride * rule.measure();
      add.accept(
          stride
              * (u * rule.integral(material.field(Term.REACTION).values(cell, rule.x())[0])
                  - rule.integral(material.field(Term.SOURCE).values(cell, rule.x())[0])));
    }
    for (Face face : problem.hasJump() ? mesh.outlineFaces() : List.<Face>of()) {
      Quadrature rule = problem.rules().of(face, degree);
      double[] jump = face.leads() ? problem.jump(face, rule) : null;
      if (jump != null) {
        add.accept(
            rule.integral(
                Vectors.product(jump, rule.normalPart(problem.velocities().on(face, rule)))));
      }
    }
    double held = 0;
    double level = 0;
    double conducted = 0;
    for (Face face :
        Stream.concat(mesh.boundaryFaces().stream(), problem.interfaceFaces().stream()).toList()) {
      Quadrature rule = problem.rules().of(face, degree);
      BoundaryLaw law = problem.law(face, rule);
      if (law == null) {
        add.accept(
            -rule.integral(requireNonNull(problem.joint(face)).law(face, rule).source()) / 2);
        continue;
      }
      Coefficients c =
          problem.material(face.cell()).unchecked(face.cell(), rule.x(), face.element());
      double[] b = rule.normalPart(c.velocity());
      if (law.holdsValue()) {
        double gap = u * rule.measure() - rule.integral(law.datum());
        held += rule.measure();
        level += rule.integral(law.datum());
        conducted += gap * rule.normalPart(c.diffuse(rule.normals()))[0];
        add.accept(gap * Math.max(0, -b[0]));
      } else {
        add.accept(
            u
                    * (rule.integral(law.coefficient())
                        - (law.subject() == BoundaryLaw.Subject.TOTAL_FLUX ? rule.integral(b) : 0))
                + rule.integral(law.datum()));
      }
    }
    add.accept(3 * conducted * held / volume);
    return new LumpedBalance(sums[0], sums[1], volume, held, level / held);
  }
}
