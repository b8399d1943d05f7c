package org.qtdg.uncertainty;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qtdg.outcome.Outcome;
import org.qtdg.post.Figure;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;

/** Facets between two regions. */
class ShapeErrorTest {
  private static ErrorBar flux(Outcome outcome) {
    return outcome.solved().bars().get(Figure.Kind.FLUX.of("wall"));
  }

  /** A round heater of radius 1 in a square gives off pi, of which its facets lose some. */
  @ParameterizedTest
  @ValueSource(ints = {0, 2})
  void aRoundInterfaceWidensTheBars(int refinements) {
    Path mesh =
        Meshes.mesh(
            """
        SetFactory("OpenCASCADE");
        Rectangle(1) = {-1.3, -1.3, 0, 2.6, 2.6}; Disk(2) = {0, 0, 0, 1};
        Coherence;
        Physical Surface("heater") = {2}; Physical Surface("rest") = {3};
        Physical Curve("wall") = CombinedBoundary{Surface{:};};
        MeshSize{:} = 0.4;
        """);
    ErrorBar bar =
        flux(
            Cases.solve(
                mesh,
                "equation.diffusion = 1\nregion.heater.source = 1\nboundary.wall.dirichlet = 300\noutput.estimate = true",
                "mesh.refine=" + refinements));
    assertThat(Math.PI - bar.value()).isBetween(bar.width() / 10, 2.5 * bar.width());
  }

  @Test
  void aKinkedInterfaceIsNoCurve() {
    Path mesh =
        Meshes.mesh(
            """
    Point(1) = {0, 0, 0}; Point(2) = {2, 0, 0}; Point(3) = {2, 0.5, 0}; Point(4) = {1, 0.7, 0};
    Point(5) = {0, 0.5, 0}; Point(6) = {0, 1, 0}; Point(7) = {2, 1, 0};
    Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 5};
    Line(5) = {5, 1}; Line(6) = {3, 7}; Line(7) = {7, 6}; Line(8) = {6, 5};
    Curve Loop(1) = {1:5}; Plane Surface(1) = {1}; Curve Loop(2) = {6, 7, 8, -4, -3}; Plane Surface(2) = {2};
    Physical Surface("a") = {1}; Physical Surface("b") = {2}; Physical Curve("wall") = {1}; Physical Curve("top") = {7};
    MeshSize{:} = 0.3;
    """);
    Outcome outcome =
        Cases.solve(
            mesh,
            "equation.diffusion = 1\nregion.a.diffusion = 10\nboundary = { wall.dirichlet = 0, top.dirichlet = 1 }\noutput.estimate = true");
    assertThat(flux(outcome).shape()).isLessThan(1e-12);
  }
}
