package org.qtdg.output.formats;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.qtdg.base.Text;
import org.qtdg.base.Workers;
import org.qtdg.outcome.Outcome;
import org.qtdg.outcome.Recorder;
import org.qtdg.output.ResultFolder;
import org.qtdg.output.SeriesNames;

/**
 * Writes the fields of a transient run as it goes: a .vtu for each state, a .pvd that lists them,
 * and a .pos with a time step for each. Of a state it keeps only the time.
 */
public final class FieldSeries implements Recorder {
  private final String name;
  private final List<String> formats;
  private final List<String> stateNames;
  private final ResultFolder folder;
  private final Workers workers;
  private final List<Double> times = new ArrayList<>();
  private double least = Double.POSITIVE_INFINITY;
  private double greatest = Double.NEGATIVE_INFINITY;
  private @Nullable PosSpool spool;

  /** A series of at most so many states, in those of the formats that can hold one. */
  public FieldSeries(
      String name, List<String> formats, int states, ResultFolder folder, Workers workers) {
    this.name = name;
    this.formats = formats.stream().filter(PartitionedOutput.FORMATS::contains).toList();
    this.folder = folder;
    this.workers = workers;
    stateNames = SeriesNames.of(name, states);
  }

  /** The formats that the series writes. */
  public List<String> formats() {
    return formats;
  }

  /** The names that it may take beside CASE.vtu and CASE.pos. */
  public List<String> names() {
    List<String> names = new ArrayList<>();
    if (formats.contains("vtu")) {
      names.addAll(stateNames);
      names.add(name + ".pvd");
    }
    return names;
  }

  @Override
  public void output(double time, Outcome state) {
    if (formats.contains("vtu")) {
      addVtu(stateNames.get(times.size()), time, state);
    }
    if (formats.contains("pos")) {
      if (spool == null) {
        spool = new PosSpool(state.solved().solution(), detail("pos", state));
      }
      PosSpool values = spool;
      folder.spool(name + ".pos", file -> values.add(state.solved().solution(), file, workers));
    }
    least = Math.min(least, state.solved().measurements().domain().min());
    greatest = Math.max(greatest, state.solved().measurements().domain().max());
    times.add(time);
  }

  /** Adds the files of a format that need the whole run, whose outcome has the last state. */
  public void finish(String format, Outcome last) {
    if (format.equals("vtu")) {
      folder.add(name + ".pvd", file -> Files.writeString(file, collection()));
      addVtu(name + ".vtu", times.get(times.size() - 1), last);
    } else {
      PosFile.Steps steps = new PosFile.Steps(times, least, greatest);
      folder.add(
          name + ".pos",
          file ->
              PosFile.write(
                  last,
                  steps,
                  requireNonNull(spool),
                  folder.scratch(name + ".pos"),
                  file,
                  workers));
    }
  }

  private void addVtu(String fileName, double time, Outcome state) {
    folder.add(
        fileName,
        file -> VtuFile.write(state, detail("vtu", state), OptionalDouble.of(time), file, workers));
  }

  private FileDetail detail(String format, Outcome state) {
    return FileDetail.of(format, state, stateNames.size(), FileDetail.LIMIT);
  }

  private String collection() {
    StringBuilder text = new StringBuilder(VtuFile.opening("Collection") + "<Collection>\n");
    for (int k = 0; k < times.size(); k++) {
      text.append(
          "<DataSet timestep=\"%s\" part=\"0\" file=\"%s\"/>\n"
              .formatted(times.get(k), Text.markup(stateNames.get(k))));
    }
    return text.append("</Collection>\n</VTKFile>\n").toString();
  }
}
