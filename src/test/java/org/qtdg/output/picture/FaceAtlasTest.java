package org.qtdg.output.picture;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.qtdg.mesh.Mesh;
import org.qtdg.mesh.topology.MeshBuilder;
import org.qtdg.testing.Meshes;

class FaceAtlasTest {
  private static Set<Integer> numbersShown(String script) throws IOException {
    Mesh mesh = MeshBuilder.build(Meshes.read(Meshes.mesh(script, "-save_all")));
    return FaceAtlas.write(mesh, 800, Meshes.file("faces.png", ""));
  }

  @Test
  void evenTheFacesOfAClosedCavityAndOfAFoilAreNumbered() throws IOException {
    assertThat(
            numbersShown(
                """
                SetFactory("OpenCASCADE");
                Box(1) = {0, 0, 0, 3, 3, 3}; Box(2) = {1, 1, 1, 1, 1, 1};
                BooleanDifference(3) = { Volume{1}; Delete; }{ Volume{2}; Delete; };
                Box(4) = {4, 0, 0, 1, 1, 1e-3};
                MeshSize{:} = 3;
                """))
        .hasSize(18);
  }

  @Test
  void theOuterCurvesOfAPlanePartAreNumbered() throws IOException {
    assertThat(numbersShown(Meshes.TWO_SQUARES)).containsExactly(1, 2, 3, 4, 5, 7);
  }
}
