package org.qtdg.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;

class JsonOutputTest {
  @ParameterizedTest
  @ValueSource(strings = {"solve", "check"})
  void theOutputIsTheSummaryAloneWithTheCaseAsSolved(String command) throws IOException {
    Path file =
        Cli.caseFile(
            Meshes.square(0.5),
            Cases.RAMP + "output = { formats = [], bounds = [-0.5, 9], estimate = true }");
    Cli run =
        Cli.run(
            command,
            file,
            "--json",
            "--set",
            "boundary.right.neumann=-2",
            "--set",
            "output.title=a \"b\"");
    assertThat(run.status()).as(run.err()).isZero();
    ObjectMapper mapper = new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);
    JsonNode summary = mapper.readTree(run.out());
    assertThat(summary).isEqualTo(Cli.summary(file));
    assertThat(summary.at("/case/boundary").toString())
        .isEqualTo("{\"left\":{\"dirichlet\":0},\"right\":{\"neumann\":-2}}");
    assertThat(summary.at("/case/output").toString())
        .isEqualTo(
            "{\"formats\":[],\"bounds\":[-0.5,9],\"estimate\":true,\"title\":\"a \\\"b\\\"\"}");
    assertThat(run.err()).contains("Wrote");
  }

  @Test
  void aFailurePrintsNothingThoughAnEarlierSummaryIsThere() {
    Path file = Cli.caseFile(Meshes.square(0.5), Cases.RAMP + "output.formats = []");
    assertThat(Cli.run("solve", file).status()).isZero();
    Cli run = Cli.run("solve", file, "--json", "--set", "equation.diffusion=-1");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).contains("error:");
  }
}
