package org.qtdg.output;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ResultManifestTest {
  @Test
  void aNameWithTheSyntaxOfPropertiesIsReadBack(@TempDir Path folder) throws IOException {
    String name = "#a = b!.json";
    Map<String, ResultManifest.Entry> entries =
        Map.of(
            name,
            ResultManifest.Entry.of(
                ResultFolder.Purpose.SOLVE, Files.writeString(folder.resolve(name), "{}")));
    ResultManifest.write(entries, folder.resolve("manifest"));
    assertThat(ResultManifest.read(folder.resolve("manifest"))).isEqualTo(entries);
  }
}
