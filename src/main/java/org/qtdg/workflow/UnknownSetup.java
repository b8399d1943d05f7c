package org.qtdg.workflow;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.qtdg.base.InputErrors;
import org.qtdg.casefile.Settings;
import org.qtdg.dg.Method;
import org.qtdg.dg.Scheme;
import org.qtdg.gmsh.Mesher;
import org.qtdg.mesh.Mesh;
import org.qtdg.model.Unknown;
import org.qtdg.post.Probe;
import org.qtdg.post.SampleLine;
import org.qtdg.post.SamplingPoints;
import org.qtdg.problem.Material;
import org.qtdg.problem.Problem;
import org.qtdg.space.Conservation;

/**
 * All that the role of an unknown decides: where it is solved and sampled, and by which method.
 *
 * @param cells those of the case's mesh that make up {@code mesh}
 * @param method depends on the problem, which is known only once the model has met the mesh
 * @param partsMayTouch whether parts that touch without sharing faces are meant to be apart
 */
record UnknownSetup(
    Mesh mesh,
    int[] cells,
    Function<Problem, Method> method,
    boolean partsMayTouch,
    List<Probe> probes,
    List<SampleLine> lines) {
  static UnknownSetup of(Unknown unknown, Settings settings, Mesh whole) {
    int[] cells = Problem.cells(whole, unknown.regions(), unknown.model().place());
    List<Probe> probes = settings.output().probes();
    return switch (unknown.role()) {
      case MAIN ->
          new UnknownSetup(
              whole,
              cells,
              problem -> settings.method(),
              Mesher.cracks(settings.mesh().file()),
              probes,
              settings.output().lines());
      case HEAD -> {
        Mesh mesh = whole.restricted(cells);
        yield new UnknownSetup(
            mesh,
            cells,
            problem -> headMethod(settings.method(), problem),
            true,
            probes.stream().filter(probe -> contains(mesh, probe)).toList(),
            List.of());
      }
    };
  }

  /** The flow must balance in each cell, and a penalty that the case gives is for another K. */
  private static Method headMethod(Method given, Problem problem) {
    return new Method(
        given.degree(),
        given.space(),
        Scheme.SIPG,
        OptionalDouble.empty(),
        problem.hasMaterial(Material::mayAbsorb) ? Conservation.ALWAYS : Conservation.NEVER);
  }

  private static boolean contains(Mesh mesh, Probe probe) {
    return new InputErrors()
        .attempt(() -> new SamplingPoints(mesh, List.of(probe), List.of()))
        .isPresent();
  }
}
