package org.qtdg.output.report;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.qtdg.base.Text;
import org.qtdg.base.Version;
import org.qtdg.base.Warning;
import org.qtdg.outcome.Caption;
import org.qtdg.outcome.CaseCheck;
import org.qtdg.outcome.Outcome;
import org.qtdg.post.ErrorNorms;
import org.qtdg.post.Figure;
import org.qtdg.post.Measurements;
import org.qtdg.post.Statistics;
import org.qtdg.problem.check.InflowCheck;
import org.qtdg.uncertainty.ErrorBar;

/**
 * Writes the JSON summary. A number that does not exist, such as the mean over an empty group, is
 * null.
 */
public final class SummaryFile {
  /** Raised only when the meaning of a key changes. */
  private static final int FORMAT = 1;

  private final JsonGenerator json;

  private SummaryFile(JsonGenerator json) {
    this.json = json;
  }

  public static void write(Outcome outcome, Path file) throws IOException {
    write(
        file,
        summary -> {
          summary.opening(outcome.survey(), outcome.unknowns());
          summary.answer(outcome.solved());
          summary.boundaries(outcome.survey(), outcome.solved().measurements().boundaries());
          summary.flow(outcome.survey());
          summary.closing(outcome.seconds(), outcome.warnings());
        });
  }

  /** That of a check, which has only what needs no solution. */
  public static void write(CaseCheck survey, Map<String, Double> seconds, Path file)
      throws IOException {
    write(
        file,
        summary -> {
          summary.opening(survey, survey.unknowns());
          summary.number("volume", survey.mesh().volume());
          summary.boundaries(survey, Map.of());
          summary.flow(survey);
          summary.closing(seconds, survey.warnings());
        });
  }

  private interface Keys {
    void addTo(SummaryFile summary) throws IOException;
  }

  private static void write(Path file, Keys keys) throws IOException {
    try (JsonGenerator json =
        new JsonFactory().createGenerator(Files.newOutputStream(file)).useDefaultPrettyPrinter()) {
      json.writeStartObject();
      keys.addTo(new SummaryFile(json));
      json.writeEndObject();
      json.writeRaw('\n');
    }
  }

  private void opening(CaseCheck survey, long unknowns) throws IOException {
    json.writeNumberField("format", FORMAT);
    json.writeStringField("version", Version.NUMBER);
    json.writeStringField("title", survey.caption().title());
    json.writeStringField("quantity", survey.caption().quantity());
    json.writeStringField("unit", survey.caption().unit());
    json.writeNumberField("dimension", survey.mesh().dimension());
    json.writeNumberField("cells", survey.mesh().cells().size());
    json.writeNumberField("unknowns", unknowns);
    json.writeNumberField("degree", survey.method().degree());
    json.writeStringField("space", Text.label(survey.method().space()));
    json.writeBooleanField("conservative", survey.method().addsConstant());
    json.writeStringField("scheme", Text.label(survey.method().scheme()));
  }

  private void flow(CaseCheck survey) throws IOException {
    if (survey.flow().isPresent()) {
      Outcome.Answer answer = survey.flow().get().answer();
      json.writeObjectFieldStart("flow");
      answer(answer);
      json.writeObjectFieldStart("boundaries");
      for (Map.Entry<String, Measurements.Boundary> group :
          answer.measurements().boundaries().entrySet()) {
        json.writeObjectFieldStart(group.getKey());
        number("measure", group.getValue().values().measure());
        values(group.getValue().values());
        number("flux", group.getValue().flux());
        json.writeEndObject();
      }
      json.writeEndObject();
      json.writeEndObject();
    }
  }

  private void closing(Map<String, Double> seconds, List<Warning> warnings) throws IOException {
    numbers("seconds", seconds);
    json.writeArrayFieldStart("warnings");
    for (Warning warning : warnings) {
      json.writeStartObject();
      json.writeStringField("code", warning.code());
      json.writeStringField("message", warning.message());
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  private void answer(Outcome.Answer answer) throws IOException {
    Measurements measured = answer.measurements();
    number("volume", measured.domain().measure());
    number("integral", measured.domain().integral());
    values(measured.domain());
    number("balance", measured.balance());
    number("velocity_change", answer.solution().velocity().change());
    if (answer.estimate().isPresent()) {
      number("estimate", answer.estimate().get().relative());
    }
    if (!answer.bars().isEmpty()) {
      json.writeObjectFieldStart("uncertainty");
      tree(List.copyOf(answer.bars().keySet()), 0, answer.bars());
      json.writeEndObject();
    }
    json.writeNumberField("cells_without_series", answer.solution().withoutSeries().size());
    ErrorNorms errors = measured.errors();
    if (errors != null) {
      json.writeObjectFieldStart("errors");
      number("l2", errors.l2());
      number("h1", errors.h1());
      number("max", errors.max());
      json.writeEndObject();
    }
    Map<String, Double> probes = new LinkedHashMap<>();
    answer.readings().probes().forEach((name, sample) -> probes.put(name, sample.u()));
    numbers("probes", probes);
    json.writeObjectFieldStart("regions");
    for (Map.Entry<String, Statistics> region : measured.regions().entrySet()) {
      json.writeObjectFieldStart(region.getKey());
      json.writeNumberField("cells", region.getValue().count());
      number("volume", region.getValue().measure());
      values(region.getValue());
      json.writeEndObject();
    }
    json.writeEndObject();
    json.writeObjectFieldStart("interfaces");
    for (Map.Entry<String, Measurements.Interface> entry : measured.interfaces().entrySet()) {
      Measurements.Interface joint = entry.getValue();
      json.writeObjectFieldStart(entry.getKey());
      number("flux", joint.flux());
      number("jump", joint.jump() / joint.measure());
      number("supply", joint.supply());
      number("measure", joint.measure());
      json.writeEndObject();
    }
    json.writeEndObject();
    if (answer.limited().isPresent()) {
      json.writeObjectFieldStart("bounds");
      json.writeNumberField("cells", answer.limited().get().cells());
      number("moved", answer.limited().get().moved());
      json.writeEndObject();
    }
    if (answer.nonlinear().isPresent()) {
      json.writeObjectFieldStart("nonlinear");
      json.writeNumberField("iterations", answer.nonlinear().get().iterations());
      number("change", answer.nonlinear().get().change());
      json.writeEndObject();
    }
    json.writeObjectFieldStart("solver");
    json.writeStringField("kind", answer.solver().kind());
    json.writeNumberField("iterations", answer.solver().iterations());
    number("residual", answer.solver().residual());
    json.writeEndObject();
  }

  private void boundaries(CaseCheck survey, Map<String, Measurements.Boundary> solved)
      throws IOException {
    json.writeObjectFieldStart("boundaries");
    for (InflowCheck.Row row : survey.inflow().rows()) {
      json.writeObjectFieldStart(row.name());
      json.writeStringField("condition", row.condition());
      json.writeNumberField("faces", row.faces());
      number("measure", row.measure());
      number("inflow_measure", row.inflow());
      number("outflow_measure", row.outflow());
      Measurements.Boundary measured = solved.get(row.name());
      if (measured != null) {
        values(measured.values());
        number("flux", measured.flux());
        number("bulk", measured.outflow().bulk());
      }
      json.writeEndObject();
    }
    json.writeEndObject();
  }

  /** The bars of figures whose paths agree up to this depth. */
  private void tree(List<Figure> figures, int depth, Map<Figure, ErrorBar> bars)
      throws IOException {
    for (List<Figure> branch :
        figures.stream()
            .collect(
                Collectors.groupingBy(
                    figure -> figure.path().get(depth), LinkedHashMap::new, Collectors.toList()))
            .values()) {
      List<String> path = branch.get(0).path();
      if (path.size() == depth + 1) {
        number(path.get(depth), requireNonNull(bars.get(branch.get(0))).width());
      } else {
        json.writeObjectFieldStart(path.get(depth));
        tree(branch, depth + 1, bars);
        json.writeEndObject();
      }
    }
  }

  private void values(Statistics statistics) throws IOException {
    number("mean", statistics.mean());
    number("min", statistics.min());
    number("max", statistics.max());
  }

  private void numbers(String key, Map<String, Double> named) throws IOException {
    json.writeObjectFieldStart(key);
    for (Map.Entry<String, Double> entry : named.entrySet()) {
      number(entry.getKey(), entry.getValue());
    }
    json.writeEndObject();
  }

  private void number(String key, double value) throws IOException {
    if (Double.isFinite(value)) {
      json.writeNumberField(key, value);
    } else {
      json.writeNullField(key);
    }
  }

  /** The caption in the summary beside a result. Its title is empty unless the case gave one. */
  public static Caption captionOf(Path result) {
    Map<String, String> texts = new HashMap<>();
    try (JsonParser json =
        new JsonFactory()
            .createParser(result.resolveSibling(Text.stem(result) + ".json").toFile())) {
      json.nextToken();
      while (json.nextToken() == JsonToken.FIELD_NAME) {
        texts.put(json.currentName(), Objects.requireNonNullElse(json.nextTextValue(), ""));
        json.skipChildren();
      }
    } catch (IOException absent) {
      // A result can be drawn without its summary.
    }
    String title = texts.getOrDefault("title", "");
    return new Caption(
        title.equals(Text.stem(result)) ? "" : title,
        texts.getOrDefault("quantity", "u"),
        texts.getOrDefault("unit", ""));
  }
}
