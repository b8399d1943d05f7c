package org.qtdg.onelab;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qtdg.testing.Programs;

@Tag("current")
class RegistrationTest {
  @ParameterizedTest
  @ValueSource(strings = {"\n", "\r\n"})
  void otherLinesKeepTheirBytesAndTheFileItsLinkAndPermissions(String end, @TempDir Path home)
      throws IOException {
    String others =
        "// caf\u00e9 \u0081\u0085Solver.Name1 = \"\";" + end + "General.Axes = 1;" + end;
    Path real =
        Files.writeString(
            home.resolve("options"), "Solver.Name1 = \"qtdg\"; // old" + end + others, ISO_8859_1);
    Files.setPosixFilePermissions(real, PosixFilePermissions.fromString("rw-------"));
    Path link = Files.createSymbolicLink(home.resolve(".gmsh-options"), real);
    ProcessBuilder register = Programs.launcher("register");
    register.environment().put("GMSH_HOME", home.toString());
    for (int round = 0; round < 2; round++) {
      assertThat(Programs.run(register).status()).isZero();
      assertThat(Files.readString(real, ISO_8859_1))
          .startsWith(others + "Solver.Name1 = \"qtdg\";" + end)
          .containsOnlyOnce("Solver.Executable1")
          .endsWith("\".toml\";" + end);
    }
    assertThat(link).isSymbolicLink();
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(real)))
        .isEqualTo("rw-------");
  }
}
