package org.qtdg;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qtdg.testing.Programs;

/** The packaged archive, and a clone, each away from this checkout. */
class ArchiveIT {
  @Test
  void theUnpackedArchiveRunsTheMainJobEvenAfterItIsMoved(@TempDir Path folder) throws IOException {
    Programs.succeed("tar", "-xzf", "target/qtdg-0.2.0.tar.gz", "-C", folder.toString());
    assertThat(Programs.succeed(folder + "/qtdg-0.2.0/bin/qtdg", "--version"))
        .isEqualTo("qtdg 0.2.0\n");
    Path home = Files.move(folder.resolve("qtdg-0.2.0"), folder.resolve("some where"));
    assertThat(Programs.succeed(home + "/bin/qtdg", "solve", home + "/samples/nafems-t4.toml"))
        .contains("18.2538");
    assertThat(Programs.succeed(home + "/bin/qtdg", "plugins")).contains("OpenBLAS");
    assertThat(
            Programs.succeed(
                "bash",
                "-c",
                ". \"$0\"; COMP_WORDS=(qtdg so); COMP_CWORD=1; COMP_LINE='qtdg so'; _complete_qtdg; echo ${COMPREPLY[@]}",
                home + "/completion/qtdg.bash"))
        .contains("solve");
    assertThat(home.resolve("bin/qtdg.cmd")).content().contains("\r\n");
  }

  @Test
  void aCheckoutWithoutAJarBuildsItAndRunsTheDemo(@TempDir Path folder) {
    Programs.succeed(
        "cp", "-r", "pom.xml", ".mvn", "bin", "src", "samples", "gmsh-scripts", folder.toString());
    assertThat(Programs.succeed(folder + "/bin/demo"))
        .contains("Building qtdg", "Computed flow", "paraview");
    assertThat(folder.resolve("samples/results/pins.vtu")).isNotEmptyFile();
  }
}
