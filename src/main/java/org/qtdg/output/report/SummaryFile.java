package org.qtdg.output.report;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.qtdg.base.Text;
import org.qtdg.base.Version;
import org.qtdg.base.Warning;
import org.qtdg.model.Unknown;
import org.qtdg.outcome.Caption;
import org.qtdg.outcome.CaseCheck;
import org.qtdg.outcome.Evolution;
import org.qtdg.outcome.Outcome;
import org.qtdg.outcome.Units;
import org.qtdg.post.ErrorNorms;
import org.qtdg.post.Figure;
import org.qtdg.post.Measurements;
import org.qtdg.post.Statistics;
import org.qtdg.problem.check.InflowCheck;

/**
 * Writes the JSON summary. A number that does not exist, such as the mean over an empty group, is
 * null.
 */
public final class SummaryFile {
  /** Raised only when the meaning of a key changes. */
  private static final int FORMAT = 1;

  private SummaryFile() {}

  public static void write(Outcome outcome, Path file) throws IOException {
    Map<String, Object> summary = header(outcome.caseCheck());
    addAnswer(outcome.solved(), summary);
    addBoundaries(outcome.caseCheck(), outcome.solved().measurements().boundaries(), summary);
    outcome.solved().evolution().ifPresent(evolution -> addEvolution(evolution, summary));
    finish(summary, outcome.caseCheck(), outcome.seconds(), outcome.warnings(), file);
  }

  /** Writes the summary of a check, which holds only what needs no solution. */
  public static void write(CaseCheck caseCheck, Map<String, Double> seconds, Path file)
      throws IOException {
    Map<String, Object> summary = header(caseCheck);
    summary.put("volume", caseCheck.mesh().volume());
    addBoundaries(caseCheck, Map.of(), summary);
    finish(summary, caseCheck, seconds, caseCheck.warnings(), file);
  }

  private static Map<String, Object> header(CaseCheck caseCheck) {
    Map<String, Object> summary = new LinkedHashMap<>();
    summary.put("format", FORMAT);
    summary.put("version", Version.NUMBER);
    summary.put("title", caseCheck.caption().title());
    summary.put("quantity", caseCheck.caption().quantity());
    summary.put("unit", caseCheck.caption().unit());
    Units.Labels labels = caseCheck.caption().units();
    child(summary, "units").put("length", labels.length());
    child(summary, "units").put("flux", labels.flux());
    child(summary, "units").put("time", labels.time());
    summary.put("dimension", caseCheck.mesh().dimension());
    summary.put("cells", caseCheck.mesh().cells().size());
    summary.put("unknowns", caseCheck.unknowns());
    summary.put("degree", caseCheck.method().degree());
    summary.put("space", Text.label(caseCheck.method().space()));
    summary.put("conservative", caseCheck.method().addsConstant());
    summary.put("scheme", Text.label(caseCheck.method().scheme()));
    return summary;
  }

  private static void finish(
      Map<String, Object> summary,
      CaseCheck caseCheck,
      Map<String, Double> seconds,
      List<Warning> warnings,
      Path file)
      throws IOException {
    summary.put("case", caseCheck.statement().tree());
    summary.put("seconds", seconds);
    summary.put(
        "warnings",
        warnings.stream()
            .map(w -> new TreeMap<>(Map.of("code", w.code(), "message", w.message())))
            .toList());
    try (JsonGenerator json =
        new JsonFactory().createGenerator(Files.newOutputStream(file)).useDefaultPrettyPrinter()) {
      Json.write(summary, json);
      json.writeRaw('\n');
    }
  }

  private static void addAnswer(Outcome.Answer answer, Map<String, Object> summary) {
    Measurements measured = answer.measurements();
    summary.put("volume", measured.domain().measure());
    summary.put("integral", measured.domain().integral());
    addStatistics(measured.domain(), summary);
    summary.put("balance", measured.balance());
    summary.put("velocity_change", answer.solution().velocity().change());
    answer.estimate().ifPresent(estimate -> summary.put("estimate", estimate.relative()));
    answer.bars().forEach((figure, bar) -> put(figure, bar.width(), child(summary, "uncertainty")));
    summary.put("cells_without_series", answer.solution().withoutSeries().size());
    ErrorNorms errors = measured.errors();
    if (errors != null) {
      child(summary, "errors").put("l2", errors.l2());
      child(summary, "errors").put("h1", errors.h1());
      child(summary, "errors").put("max", errors.max());
    }
    Map<String, Object> probes = child(summary, "probes");
    answer.readings().probes().forEach((name, sample) -> probes.put(name, sample.u()));
    Map<String, Object> regions = child(summary, "regions");
    for (Map.Entry<String, Statistics> region : measured.regions().entrySet()) {
      Map<String, Object> entry = child(regions, region.getKey());
      entry.put("cells", region.getValue().count());
      entry.put("volume", region.getValue().measure());
      addStatistics(region.getValue(), entry);
    }
    Map<String, Object> interfaces = child(summary, "interfaces");
    for (Map.Entry<String, Measurements.Interface> group : measured.interfaces().entrySet()) {
      Map<String, Object> entry = child(interfaces, group.getKey());
      entry.put("flux", group.getValue().flux());
      entry.put("jump", group.getValue().jump() / group.getValue().measure());
      entry.put("supply", group.getValue().supply());
      entry.put("measure", group.getValue().measure());
    }
    if (answer.limited().isPresent()) {
      child(summary, "bounds").put("cells", answer.limited().get().cells());
      child(summary, "bounds").put("moved", answer.limited().get().moved());
    }
    if (answer.nonlinear().isPresent()) {
      child(summary, "nonlinear").put("iterations", answer.nonlinear().get().iterations());
      child(summary, "nonlinear").put("change", answer.nonlinear().get().change());
    }
    child(summary, "solver").put("kind", answer.solver().kind());
    child(summary, "solver").put("iterations", answer.solver().iterations());
    child(summary, "solver").put("residual", answer.solver().residual());
  }

  private static void addEvolution(Evolution evolution, Map<String, Object> summary) {
    Map<String, Object> time = child(summary, "time");
    time.put("start", evolution.history().times()[0]);
    time.put("end", evolution.end());
    time.put("steps", evolution.steps());
    time.put("stopped", Text.label(evolution.ending()));
    time.put("cut_short", evolution.ending().isCutShort());
    evolution.figures().forEach((figure, value) -> put(figure, value, summary));
  }

  /** Puts a number at a figure's path in a tree. */
  private static void put(Figure figure, double number, Map<String, Object> tree) {
    List<String> path = figure.path();
    Map<String, Object> parent = tree;
    for (String key : path.subList(0, path.size() - 1)) {
      parent = child(parent, key);
    }
    parent.put(path.get(path.size() - 1), number);
  }

  /** Adds the boundary groups of the case, and then its computed flow if it has one. */
  private static void addBoundaries(
      CaseCheck caseCheck, Map<String, Measurements.Boundary> solved, Map<String, Object> summary) {
    Map<String, Object> boundaries = child(summary, "boundaries");
    for (InflowCheck.Row row : caseCheck.inflow().rows()) {
      Map<String, Object> entry = child(boundaries, row.name());
      entry.put("condition", row.condition());
      entry.put("faces", row.faces());
      entry.put("measure", row.measure());
      entry.put("inflow_measure", row.inflow());
      entry.put("outflow_measure", row.outflow());
      Measurements.Boundary measured = solved.get(row.name());
      if (measured != null) {
        addStatistics(measured.values(), entry);
        entry.put("flux", measured.flux());
        entry.put("bulk", measured.outflow().bulk());
        addParts(measured, entry);
      }
    }
    caseCheck.answer(Unknown.Role.HEAD).ifPresent(head -> addFlow(head, child(summary, "flow")));
  }

  private static void addFlow(Outcome.Answer answer, Map<String, Object> flow) {
    addAnswer(answer, flow);
    Map<String, Object> boundaries = child(flow, "boundaries");
    Map<String, Measurements.Boundary> groups = answer.measurements().boundaries();
    groups.forEach(
        (name, group) -> {
          Map<String, Object> entry = child(boundaries, name);
          entry.put("measure", group.values().measure());
          addStatistics(group.values(), entry);
          entry.put("flux", group.flux());
          addParts(group, entry);
        });
  }

  private static void addParts(Measurements.Boundary group, Map<String, Object> entry) {
    group.parts().forEach((cause, flux) -> child(entry, "parts").put(cause, flux));
  }

  private static void addStatistics(Statistics statistics, Map<String, Object> entry) {
    entry.put("mean", statistics.mean());
    entry.put("min", statistics.min());
    entry.put("max", statistics.max());
    entry.put("min_at", Arrays.stream(statistics.minAt()).boxed().toList());
    entry.put("max_at", Arrays.stream(statistics.maxAt()).boxed().toList());
  }

  /** The object under a key, which is added if it is absent. */
  @SuppressWarnings("unchecked") // Only this method puts a map under such a key.
  private static Map<String, Object> child(Map<String, Object> parent, String key) {
    return (Map<String, Object>) parent.computeIfAbsent(key, absent -> new LinkedHashMap<>());
  }

  /** The caption in the summary beside a result. Its title is empty unless the case gave one. */
  public static Caption captionOf(Path result) {
    Map<String, String> texts = new HashMap<>();
    try (JsonParser json =
        new JsonFactory()
            .createParser(result.resolveSibling(Text.stem(result) + ".json").toFile())) {
      json.nextToken();
      while (json.nextToken() == JsonToken.FIELD_NAME) {
        String key = json.currentName();
        texts.put(key, Objects.requireNonNullElse(json.nextTextValue(), ""));
        while (key.equals("units") && json.nextToken() == JsonToken.FIELD_NAME) {
          texts.put(
              "units." + json.currentName(), Objects.requireNonNullElse(json.nextTextValue(), ""));
        }
        json.skipChildren();
      }
    } catch (IOException absent) {
      // A result can be drawn without its summary.
    }
    String title = texts.getOrDefault("title", "");
    return new Caption(
        title.equals(Text.stem(result)) ? "" : title,
        texts.getOrDefault("quantity", "u"),
        texts.getOrDefault("unit", ""),
        new Units.Labels(
            texts.getOrDefault("units.length", ""),
            texts.getOrDefault("units.flux", ""),
            texts.getOrDefault("units.time", "")),
        List.of());
  }
}
