package org.qtdg.testing;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.qtdg.api.Monitor;
import org.qtdg.base.InputException;
import org.qtdg.base.Warning;
import org.qtdg.casefile.CaseDocument;
import org.qtdg.casefile.Keys;
import org.qtdg.casefile.Settings;
import org.qtdg.mesh.MeshFile;
import org.qtdg.mesh.topology.MeshBuilder;
import org.qtdg.outcome.Outcome;
import org.qtdg.post.ErrorNorms;
import org.qtdg.workflow.Workflow;

/** Runs cases in this JVM. A case is the text of its file without the mesh, and then overrides. */
public final class Cases {
  /** Laplace's equation with a harmonic cubic, which any mesh must reproduce. */
  public static final String CUBIC =
      """
      equation = { diffusion = 1, exact = "x^3 - 3*x*y^2 + 2*y*z - x" }
      boundary."*".dirichlet = "from-exact"
      """;

  /** u = x on the unit square. */
  public static final String RAMP =
      """
      equation.diffusion = 1
      boundary.left.dirichlet = 0
      boundary.right.dirichlet = 1
      """;

  private Cases() {}

  public static Settings settings(Path mesh, String toml, String... overrides) {
    CaseDocument document =
        CaseDocument.read(Meshes.file("case.toml", toml))
            .set("mesh.file=" + Keys.string(mesh.toString()));
    for (String override : overrides) {
      document = document.set(override);
    }
    return document.settings();
  }

  /** Solves, and writes the summary alone unless formats are asked for. */
  public static Workflow.Finished run(Path mesh, String toml, String... overrides) {
    Settings settings =
        settings(
            mesh,
            toml,
            Stream.concat(Stream.of("output.formats=[]"), Arrays.stream(overrides))
                .toArray(String[]::new));
    try (Workflow workflow = new Workflow(Monitor.SILENT, 2)) {
      return workflow.solve(settings, settings.folder());
    }
  }

  public static Outcome solve(Path mesh, String toml, String... overrides) {
    return run(mesh, toml, overrides).outcome();
  }

  /** Solves on a mesh that the test has changed. */
  public static Outcome solve(MeshFile mesh, String toml, String... overrides) {
    try (Workflow workflow = new Workflow(Monitor.SILENT, 2)) {
      return workflow.solve(settings(Path.of("pom.xml"), toml, overrides), MeshBuilder.build(mesh));
    }
  }

  /** Solves one of samples/. */
  public static Outcome sample(String name, String... overrides) {
    CaseDocument document = CaseDocument.read(Path.of("samples/" + name + ".toml"));
    for (String override : overrides) {
      document = document.set(override);
    }
    try (Workflow workflow = new Workflow(Monitor.SILENT, 2)) {
      return workflow.solve(document.settings(), Meshes.FOLDER.resolve("samples")).outcome();
    }
  }

  public static ErrorNorms errors(Outcome outcome) {
    return outcome.solved().measurements().errors();
  }

  public static double l2(Outcome outcome) {
    return errors(outcome).l2();
  }

  public static double integral(Outcome outcome) {
    return outcome.solved().measurements().domain().integral();
  }

  public static double flux(Outcome outcome, String group) {
    return outcome.solved().measurements().boundaries().get(group).flux();
  }

  public static double probe(Outcome outcome, String name) {
    return outcome.solved().readings().probes().get(name).u();
  }

  public static List<String> codes(Outcome outcome) {
    return outcome.warnings().stream().map(Warning::code).toList();
  }

  /** Asserts that a case is refused with a message that holds all these pieces. */
  public static void refused(Path mesh, String toml, String... pieces) {
    assertThatThrownBy(() -> solve(mesh, toml))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(pieces);
  }
}
