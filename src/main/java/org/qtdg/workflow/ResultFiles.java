package org.qtdg.workflow;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.qtdg.api.Result;
import org.qtdg.api.ResultWriter;
import org.qtdg.api.Stage;
import org.qtdg.casefile.Settings;
import org.qtdg.outcome.Outcome;
import org.qtdg.outcome.Recorder;
import org.qtdg.output.ResultFolder;
import org.qtdg.output.formats.FieldSeries;
import org.qtdg.output.formats.PartitionedOutput;
import org.qtdg.output.picture.FilmRecorder;
import org.qtdg.output.report.HistoryFile;
import org.qtdg.output.report.HtmlReport;
import org.qtdg.output.report.Report;
import org.qtdg.post.SampleLine;
import org.qtdg.solve.RunContext;

/** Names the files of a solve, and adds them to its folder. The mesh and the summary are apart. */
final class ResultFiles implements Recorder {
  private final Settings settings;
  private final ResultFolder folder;
  private final RunContext run;
  private final Optional<FieldSeries> series;
  private final Optional<FilmRecorder> film;

  /** Reserves the names, so that a taken one is refused before the solve. */
  ResultFiles(Settings settings, ResultFolder folder, RunContext run) {
    Plugins.installed().require(settings);
    this.settings = settings;
    this.folder = folder;
    this.run = run;
    series =
        settings
            .time()
            .map(
                time ->
                    new FieldSeries(
                        settings.name(),
                        settings.output().formats(),
                        states(settings),
                        folder,
                        run.workers()));
    film =
        series.isPresent() && settings.output().formats().contains(HtmlReport.FORMAT)
            ? Optional.of(new FilmRecorder(run.workers()))
            : Optional.empty();
    folder.reserve(names(), settings.inputs());
  }

  /** How many states a run writes at most. */
  static int states(Settings settings) {
    return 1 + settings.time().map(time -> time.outputs().size()).orElse(0);
  }

  private List<String> names() {
    String name = settings.name();
    List<String> names = new ArrayList<>(List.of(name + ".json"));
    for (String format : settings.output().formats()) {
      names.addAll(
          run.shared().isPresent()
              ? PartitionedOutput.names(format, name, run.ranks())
              : List.of(name + "." + format));
    }
    if (series.isPresent()) {
      names.addAll(series.get().names());
      names.add(HistoryFile.name(name));
    }
    for (SampleLine line : settings.output().lines()) {
      String file = Report.lineFile(name, line.name());
      // Some file systems ignore the case of letters.
      if (series.isPresent() && file.equalsIgnoreCase(HistoryFile.name(name))) {
        throw line.place()
            .mistake("the line's file would replace the history of the run. Rename the line.");
      }
      names.add(file);
    }
    return names;
  }

  @Override
  public void output(double time, Outcome state) {
    run.stages()
        .aside(
            Stage.WRITE,
            () -> {
              series.orElseThrow().output(time, state);
              film.ifPresent(frames -> frames.output(time, state));
            });
  }

  /** Adds what was not written as the run went. */
  ResultFolder finish(Outcome outcome) {
    List<String> formats = settings.output().formats();
    Map<String, ResultFolder.Content> files = new LinkedHashMap<>();
    for (String format : formats) {
      ResultWriter writer = requireNonNull(Plugins.installed().writers().get(format));
      if (series.isPresent() && series.get().formats().contains(format)) {
        series.get().finish(format, outcome);
      } else if (film.isPresent() && format.equals(HtmlReport.FORMAT)) {
        folder.add(
            outcome.name() + "." + format,
            file -> HtmlReport.write(outcome, film.get(), file, run.workers()));
      } else if (run.shared().isPresent()) {
        PartitionedOutput.add(format, outcome, run.ranks(), folder, run.workers());
      } else {
        files.put(
            outcome.name() + "." + format,
            file -> writer.write(new Result(outcome), file, run.workers()));
        // A plugin's writer runs alone, on the caller's thread.
        int next = formats.indexOf(format) + 1;
        if (next < formats.size()
            && PartitionedOutput.FORMATS.containsAll(List.of(format, formats.get(next)))) {
          continue;
        }
        folder.addAll(files, run.workers());
        files.clear();
      }
      run.stages().report((formats.indexOf(format) + 1.0) / formats.size());
    }
    if (run.ranks().rank() == 0) {
      Report.addLines(outcome, folder);
      outcome
          .solved()
          .evolution()
          .ifPresent(
              evolution ->
                  folder.add(
                      HistoryFile.name(outcome.name()),
                      file -> HistoryFile.write(evolution.history(), file)));
    }
    return folder;
  }
}
