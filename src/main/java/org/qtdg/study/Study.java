package org.qtdg.study;

import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import org.qtdg.base.Text;
import org.qtdg.casefile.CaseDocument;
import org.qtdg.casefile.Settings;
import org.qtdg.mesh.Mesh;
import org.qtdg.outcome.Caption;
import org.qtdg.outcome.Outcome;
import org.qtdg.output.ResultFolder;
import org.qtdg.output.picture.Plot;
import org.qtdg.output.report.Table;
import org.qtdg.post.Figure;
import org.qtdg.uncertainty.ErrorBar;
import org.qtdg.workflow.Workflow;

/** Solves a case for every combination of some settings, and reports how the results converge. */
public final class Study {
  /** A key of the case, and the values that it takes. */
  public record Axis(String key, List<String> values) {
    public boolean changesMesh() {
      return key.startsWith("mesh.") || key.startsWith("adapt.");
    }
  }

  private final String name;
  private final boolean overMeshes;
  private final Optional<Sweep> sweep;
  private final Caption caption;
  private final List<RunSeries> sequences = new ArrayList<>();

  /**
   * Runs the study. The rows of a table follow the axis that changes the mesh, or else the degree,
   * or else the first axis. Each table goes to {@code done} when it is complete.
   */
  public Study(
      CaseDocument document,
      List<Axis> axes,
      Workflow workflow,
      ResultFolder folder,
      Consumer<Table> done) {
    Axis along =
        axes.stream()
            .filter(axis -> axis.changesMesh() && axis.values.size() > 1)
            .findFirst()
            .or(() -> axes.stream().filter(axis -> axis.key.equals("method.degree")).findFirst())
            .or(() -> axes.stream().filter(axis -> axis.values.size() > 1).findFirst())
            .orElse(axes.get(0));
    overMeshes = along.changesMesh();
    sweep = Sweep.of(along, axes);
    // A limit needs the error bars, to know which rows are resolved.
    Map<String, CaseDocument> variants =
        Map.of(
            "",
            document.text("output.estimate").isPresent()
                    || (document.text("equation.exact").isPresent() && sweep.isEmpty())
                ? document
                : document.set("output.estimate", "true", "the study"));
    for (Axis axis : axes) {
      variants = axis.equals(along) ? variants : combine(variants, axis);
    }
    // Every mistake in the settings shows before the first solve.
    Map<String, List<Settings>> plan = new LinkedHashMap<>();
    variants.forEach(
        (label, variant) ->
            plan.put(
                label,
                along.values.stream()
                    .map(value -> variant.set(along.key, value, "the study").settings())
                    .toList()));
    name = plan.values().iterator().next().get(0).name();
    folder.reserve(
        List.of(name + "-study.csv", name + "-study.svg"),
        plan.values().stream()
            .flatMap(List::stream)
            .flatMap(settings -> settings.inputs().stream())
            .distinct()
            .toList());
    caption = plan.values().iterator().next().get(0).output().caption();
    Map<String, Mesh> meshes = new HashMap<>();
    plan.forEach(
        (label, cases) -> {
          RunSeries sequence = solve(label.isEmpty() ? name : label, cases, workflow, meshes);
          sequences.add(sequence);
          // A swept geometry constant may refine the mesh, so its rates are shown too.
          if (sweep.isEmpty() || overMeshes || sequence.exact()) {
            done.accept(sequence.table());
          }
          sweep.map(over -> over.table(sequence)).ifPresent(done);
        });
  }

  private static Map<String, CaseDocument> combine(Map<String, CaseDocument> variants, Axis axis) {
    Map<String, CaseDocument> combined = new LinkedHashMap<>();
    variants.forEach(
        (label, variant) -> {
          for (String value : axis.values) {
            String own =
                axis.values.size() == 1
                    ? ""
                    : axis.key.substring(axis.key.lastIndexOf('.') + 1) + " " + value;
            combined.put(
                label.isEmpty() || own.isEmpty() ? label + own : label + ", " + own,
                variant.set(axis.key, value, "the study"));
          }
        });
    return combined;
  }

  private static RunSeries solve(
      String label, List<Settings> cases, Workflow workflow, Map<String, Mesh> meshes) {
    List<StudyRun> runs = new ArrayList<>();
    boolean exact = false;
    for (Settings settings : cases) {
      Mesh mesh = meshes.computeIfAbsent(settings.meshKey(), key -> workflow.mesh(settings));
      long start = System.nanoTime();
      Outcome outcome = workflow.solve(settings, mesh);
      runs.add(StudyRun.of(outcome, (System.nanoTime() - start) / 1e9));
      exact = outcome.problem().hasExact();
    }
    return new RunSeries(label, runs, exact);
  }

  /** Whether two steps that should have refined the mesh gave the same one. */
  public boolean repeatsAMesh() {
    List<StudyRun> runs = sequences.get(0).runs();
    return overMeshes
        && sweep.isEmpty()
        && runs.stream().map(StudyRun::cells).distinct().count() < runs.size();
  }

  /** Adds {@code NAME-study.csv} and {@code NAME-study.svg}. */
  public void write(ResultFolder folder) {
    folder.add(name + "-study.csv", file -> Files.writeString(file, csv()));
    String svg = sweep.map(over -> over.svg(sequences, caption)).orElseGet(() -> plot().svg());
    folder.add(name + "-study.svg", file -> Files.writeString(file, svg));
  }

  private String csv() {
    List<String> quantities =
        sequences.stream().flatMap(sequence -> sequence.quantities().stream()).distinct().toList();
    boolean exact = sequences.get(0).exact();
    List<String> header =
        new ArrayList<>(List.of("space", "scheme", "degree", "h", "cells", "unknowns", "seconds"));
    quantities.forEach(
        q ->
            header.addAll(exact ? List.of(q, q + " rate") : List.of(q, q + " rate", q + " limit")));
    header.add("series");
    List<Figure> figures = sweep.isPresent() ? Sweep.figures(sequences) : List.of();
    sweep.map(Sweep::key).ifPresent(header::add);
    figures.forEach(
        figure -> header.addAll(List.of(figure.key() + " value", figure.key() + " bar")));
    List<List<String>> rows = new ArrayList<>();
    for (RunSeries sequence : sequences) {
      for (int i = 0; i < sequence.runs().size(); i++) {
        StudyRun run = sequence.runs().get(i);
        List<String> row =
            new ArrayList<>(
                List.of(
                    Text.label(run.method().space()),
                    Text.label(run.method().scheme()),
                    "" + run.method().degree(),
                    Table.exact(run.h()),
                    "" + run.cells(),
                    "" + run.unknowns(),
                    Table.exact(run.seconds())));
        for (String q : quantities) {
          DoubleStream.of(sequence.values(q)[i], sequence.rate(q, i), sequence.limit(q))
              .limit(exact ? 2 : 3)
              .forEach(value -> row.add(Table.exact(value)));
        }
        row.add(sequence.name());
        if (sweep.isPresent()) {
          row.add(Table.exact(sweep.get().values()[i]));
        }
        for (Figure figure : figures) {
          ErrorBar bar = Sweep.bar(run, figure);
          row.add(Table.exact(bar.value()));
          row.add(run.estimated() ? Table.exact(bar.width()) : "");
        }
        rows.add(row);
      }
    }
    return new Table(name, header, rows).csv();
  }

  private Plot plot() {
    List<Plot.Curve> curves = new ArrayList<>();
    for (int s = 0; s < sequences.size(); s++) {
      RunSeries sequence = sequences.get(s);
      double[] x =
          overMeshes
              ? sequence.sizes()
              : sequence.runs().stream().mapToDouble(StudyRun::unknowns).toArray();
      for (String q : sequence.exact() ? List.of("L2", "H1") : sequence.quantities()) {
        curves.add(
            new Plot.Curve(
                sequences.size() > 1 ? sequence.name() + ": " + q : q,
                x,
                sequence.errors(q),
                sequence.exact() ? s : curves.size(),
                q.equals("H1")));
      }
    }
    return new Plot(
        caption.title(),
        overMeshes ? "mean cell size" : "unknowns",
        sequences.get(0).exact() ? "error" : "relative distance from the limit",
        true,
        curves);
  }
}
