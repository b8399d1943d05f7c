package org.qtdg.post;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.qtdg.base.InputErrors;
import org.qtdg.base.InputException;
import org.qtdg.base.Place;
import org.qtdg.base.Ranks;
import org.qtdg.base.Text;
import org.qtdg.dg.Solution;
import org.qtdg.geometry.Points;
import org.qtdg.mesh.Mesh;
import org.qtdg.mesh.PointLocator;
import org.qtdg.mesh.PointLocator.Located;

/**
 * The probes and lines of a case, located in a mesh. They are located before the solve, so that a
 * mistake shows at once.
 */
public final class SamplingPoints {
  /** The solution at each probe, and along each line. */
  public record Readings(Map<String, PointValue> probes, Map<String, List<PointValue>> lines) {}

  private final Mesh mesh;
  private final Map<String, Located> probes = new LinkedHashMap<>();
  private final Map<String, List<Located>> lines = new LinkedHashMap<>();

  /** A probe must be in the mesh. A line may cross holes, but not miss the mesh altogether. */
  public SamplingPoints(Mesh mesh, List<Probe> wantedProbes, List<SampleLine> wantedLines) {
    this.mesh = mesh;
    if (wantedProbes.isEmpty() && wantedLines.isEmpty()) {
      return;
    }
    PointLocator locator = new PointLocator(mesh);
    InputErrors mistakes = new InputErrors();
    wantedProbes.forEach(
        probe ->
            mistakes
                .attempt(() -> locate(probe, locator))
                .ifPresent(found -> probes.put(probe.name(), found)));
    wantedLines.forEach(
        line ->
            mistakes
                .attempt(() -> locate(line, locator))
                .ifPresent(found -> lines.put(line.name(), found)));
    mistakes.throwIfAny();
  }

  private Located locate(Probe probe, PointLocator locator) {
    Located found = locator.locate(mesh.embedding().complete(probe.point(), probe.place()));
    if (found.cells().isEmpty()) {
      throw outside(probe.place(), "the point " + Text.point(probe.point()));
    }
    return found;
  }

  private List<Located> locate(SampleLine line, PointLocator locator) {
    double[] from = mesh.embedding().complete(line.from(), line.place());
    double[] span = Points.plus(mesh.embedding().complete(line.to(), line.place()), -1, from);
    List<Located> stations = new ArrayList<>();
    for (int i = 0; i < line.points(); i++) {
      double[] point = Points.plus(from, i / (line.points() - 1.0), span);
      // A line often ends on a wall.
      boolean end = i == 0 || i == line.points() - 1;
      stations.add(end ? locator.locate(point) : new Located(point, locator.cellsAt(point)));
    }
    if (stations.stream().allMatch(station -> station.cells().isEmpty())) {
      throw outside(line.place(), "the whole line");
    }
    return stations;
  }

  private InputException outside(Place place, String what) {
    double[][] box = mesh.bounds();
    return place.mistake(
        what
            + " is outside the mesh, which lies between "
            + Text.point(box[0])
            + " and "
            + Text.point(box[1])
            + ". Check the coordinates and their units.");
  }

  /** The cells at a probe. */
  public List<Integer> cells(String probe) {
    return requireNonNull(probes.get(probe)).cells();
  }

  /** The solution at each probe. */
  public Map<String, PointValue> probes(Solution solution, Ranks ranks) {
    Map<String, PointValue> atProbes = new LinkedHashMap<>();
    Iterator<PointValue> values = read(List.copyOf(probes.values()), solution, ranks).iterator();
    probes.keySet().forEach(name -> atProbes.put(name, values.next()));
    return atProbes;
  }

  public Readings read(Solution solution, Ranks ranks) {
    Map<String, List<PointValue>> alongLines = new LinkedHashMap<>();
    lines.forEach((name, stations) -> alongLines.put(name, read(stations, solution, ranks)));
    return new Readings(probes(solution, ranks), alongLines);
  }

  private static List<PointValue> read(List<Located> stations, Solution solution, Ranks ranks) {
    List<PointValue[]> parts =
        ranks.gather(
            stations.stream()
                .map(station -> PointValue.at(solution, station.point(), station.cells()))
                .toArray(PointValue[]::new));
    return IntStream.range(0, stations.size())
        .mapToObj(k -> parts.stream().map(part -> part[k]).reduce(PointValue::plus).orElseThrow())
        .toList();
  }
}
