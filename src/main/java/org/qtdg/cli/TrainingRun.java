package org.qtdg.cli;

import java.io.IOException;
import java.nio.file.Files;
import org.qtdg.base.TemporaryFolder;

/** The training run for Java's class archive: the usual commands on a tiny case. */
final class TrainingRun {
  private static final String MESH =
      """
      $MeshFormat
      4.1 0 8
      $EndMeshFormat
      $PhysicalNames
      1
      1 1 "left"
      $EndPhysicalNames
      $Entities
      0 1 1 0
      1 0 0 0 0 1 0 1 1 0
      1 0 0 0 1 1 0 1 2 0
      $EndEntities
      $Nodes
      1 4 1 4
      2 1 0 4
      1 2 3 4
      0 0 0  1 0 0  1 1 0  0 1 0
      $EndNodes
      $Elements
      2 3 1 3
      1 1 1 1
      1 4 1
      2 1 2 2
      2 1 2 3
      3 1 3 4
      $EndElements
      """;

  private static final String CASE =
      """
      [mesh]
      file = "a.msh"
      [parameters]
      k = 0.5
      [equation]
      diffusion = "k + x^2"
      velocity = [1, "cos(y)"]
      source = "from-exact"
      exact = "sin(x) / (1 + y)"
      [boundary."*"]
      dirichlet = "from-exact"
      [boundary.left]
      robin = { coefficient = 1, ambient = 0 }
      [output]
      probes = { A = [0.5, 0.5] }
      lines = { B = { from = [0, 0], to = [1, 1], points = 2 } }
      """;

  private TrainingRun() {}

  public static void main(String[] unused) throws IOException {

    try (TemporaryFolder folder = new TemporaryFolder()) {
      Files.writeString(folder.path().resolve("a.msh"), MESH);
      String file = Files.writeString(folder.path().resolve("a.toml"), CASE).toString();
      run("--help");
      run("check", file);
      run(
          "solve",
          file,
          "--verbose",
          "--set=method.degree=10",
          "--set=method.space=embedded-trefftz");
      run(
          "solve",
          file,
          "--set=mesh.refine=6",
          "--set=method.degree=2",
          "--set=solver.kind=iterative",
          "--set=output.formats=[]");
    }
  }

  private static void run(String... arguments) {
    Main.run(arguments, new Console(System.out, System.err, false));
  }
}
