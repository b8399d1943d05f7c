package org.qtdg.workflow;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.qtdg.base.InputErrors;
import org.qtdg.base.Place;
import org.qtdg.base.Warning;
import org.qtdg.base.WarningCode;
import org.qtdg.casefile.Settings;
import org.qtdg.geometry.Points;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.Element;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Mesh;
import org.qtdg.mesh.refine.MeshRefiner;
import org.qtdg.model.Model;
import org.qtdg.model.Periodic;
import org.qtdg.post.Probe;
import org.qtdg.post.SampleLine;
import org.qtdg.post.SamplingPoints;
import org.qtdg.problem.PointSources;

/**
 * Grades a mesh towards the point and line sources of a case before the first solve. No polynomial
 * follows the logarithm or the pole of u there, and two degrees miss it alike, so the error bars
 * would not show it.
 *
 * <p>A cell is halved while it is beside a source and near a probe or a point of a line, or the
 * other way round. Beside a point source it is halved down to a fixed share of the domain in any
 * case. Along a curve that would double the cells at each halving.
 */
final class SourceGrading {
  /**
   * A cell is beside a point if its centre is within so many of its diameters, by dimension. 3D can
   * afford only the least that catches the cell which holds the point.
   */
  private static final double[] BESIDE = {1.5, 1.5, PointSources.TOUCHING};

  /**
   * The same for being near it. With these, probes beside a source in pure diffusion were within
   * about 0.1% at degree 3.
   */
  private static final double[] NEAR = {8, 8, 3};

  /**
   * The size of the cells at a point source as a share of the domain's, by dimension. Each halving
   * adds tens of cells in 2D and hundreds in 3D.
   */
  private static final double[] FINEST = {1e-3, 1e-3, PointSources.CORE};

  /** A probe within this share of the domain's size is at the source, and no cell can part them. */
  private static final double AT_THE_SOURCE = 1e-7;

  /**
   * A point of a line within this share of their spacing hits a source by chance, and is not graded
   * for.
   */
  private static final double BY_CHANCE = 0.1;

  /** A piece of a line source, or a point source if its ends are the same. */
  private record Segment(double[] from, double[] span) {
    double distance(double[] x) {
      double[] offset = Points.plus(x, -1, from);
      double along = isPoint() ? 0 : Points.dot(offset, span) / Points.dot(span, span);
      return Vectors.norm(Points.plus(offset, -Math.max(0, Math.min(1, along)), span));
    }

    boolean isPoint() {
      return Points.dot(span, span) == 0;
    }
  }

  private final Mesh plain;
  private final double size;
  private final List<Segment> sources;
  private final List<double[]> stations;
  private final Optional<MeshRefiner> refiner;
  private final Mesh graded;

  SourceGrading(Settings settings, Mesh plain) {
    this.plain = plain;
    sources =
        settings.unknowns().stream()
            .flatMap(unknown -> segments(plain, unknown.model()))
            .filter(source -> !isOnAVertex(source))
            .toList();
    size = sources.isEmpty() ? 0 : Points.distance(plain.ownBounds()[0], plain.ownBounds()[1]);
    stations =
        sources.isEmpty()
            ? List.of()
            : stations(settings.output())
                .filter(
                    x ->
                        !PointSources.isSingular(plain, x)
                            || distance(sources, x) > AT_THE_SOURCE * size)
                .toList();
    // The two sides of a periodic pair must keep the same faces.
    boolean periodic =
        settings.unknowns().stream()
            .flatMap(unknown -> unknown.model().boundaries().stream())
            .anyMatch(table -> table.condition() instanceof Periodic);
    IntPredicate kept =
        cell -> periodic && plain.cell(cell).faces().stream().anyMatch(Face::isBoundary);
    boolean needed =
        !sources.isEmpty()
            && settings.mesh().agglomerate() == 0
            && plain.cells().stream().anyMatch(cell -> isTooLarge(cell.elements().get(0)));
    refiner = needed ? Optional.of(new MeshRefiner(plain)) : Optional.empty();
    graded = refiner.map(cells -> cells.grade(this::isTooLarge, kept)).orElse(plain);
  }

  Mesh mesh() {
    return graded;
  }

  /** What refines {@link #mesh} further. */
  MeshRefiner refiner() {
    return refiner.orElseGet(() -> new MeshRefiner(plain));
  }

  /** A line for the report, if cells were added. */
  List<String> remarks() {
    return graded.cellCount() == plain.cellCount()
        ? List.of()
        : List.of(
            "The mesh was graded towards the point sources, from %s to %s cells."
                .formatted(plain.cellCount(), graded.cellCount()));
  }

  /** A warning for each probe that is still beside a source at which the model's u is infinite. */
  static List<Warning> warnings(Mesh mesh, Model model, List<Probe> probes, SamplingPoints points) {
    List<Segment> poles =
        segments(mesh, model).filter(source -> PointSources.isSingular(mesh, source.from)).toList();
    IntPredicate beside =
        cell ->
            distance(poles, mesh.cell(cell).centre())
                < BESIDE[mesh.dimension() - 1]
                    * Points.diameter(
                        Points.join(
                            mesh.cell(cell).elements().stream()
                                .map(element -> element.nodes)
                                .toList()));
    return probes.stream()
        .filter(probe -> points.cells(probe.name()).stream().anyMatch(beside::test))
        .map(
            probe ->
                WarningCode.UNCERTAIN_RESULT.warning(
                    "The probe "
                        + probe.name()
                        + " is within a cell or two of a point source, where u is infinite. Its value depends on the mesh, by more than its error bar shows. Move it off the source, as to the radius of the well or wire, or make the cells there smaller."))
        .toList();
  }

  private boolean isTooLarge(Element element) {
    int d = plain.dimension() - 1;
    double h = element.diameter();
    double[] centre = element.centre();
    double gap = distance(sources, centre);
    if (gap >= NEAR[d] * h || NEAR[d] * h < AT_THE_SOURCE * size) {
      return false;
    }
    double reach = (gap < BESIDE[d] * h ? NEAR[d] : BESIDE[d]) * h;
    return stations.stream().anyMatch(x -> Points.distance(x, centre) < reach)
        || (h > FINEST[d] * size
            && sources.stream()
                .anyMatch(source -> source.isPoint() && source.distance(centre) < BESIDE[d] * h));
  }

  /** In one dimension u has a kink at a source, which a vertex there resolves. */
  private boolean isOnAVertex(Segment source) {
    return !PointSources.isSingular(plain, source.from)
        && plain.cells().stream()
            .flatMap(cell -> cell.faces().stream())
            .anyMatch(
                face ->
                    PointSources.isAt(source.from, face.centre()[0], face.element().diameter()));
  }

  private static double distance(List<Segment> sources, double[] x) {
    return sources.stream()
        .mapToDouble(source -> source.distance(x))
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  private static Stream<Segment> segments(Mesh mesh, Model model) {
    List<Segment> all = new ArrayList<>();
    for (Model.Point table : model.points()) {
      own(mesh, table.at(), table.place())
          .ifPresent(x -> all.add(new Segment(x, new double[x.length])));
      mesh.marks()
          .forEach(
              (group, user) -> {
                if (table.at().length == 0 && group.name().equals(table.name())) {
                  double[][] x = Points.transpose(mesh.embedding().toOwn(user));
                  for (int i = 0; i < x.length; i += group.dimension() + 1) {
                    all.add(new Segment(x[i], Points.plus(x[i + group.dimension()], -1, x[i])));
                  }
                }
              });
    }
    return all.stream();
  }

  /** The probes and the points of the lines. */
  private Stream<double[]> stations(Settings.OutputSettings output) {
    List<double[]> all = new ArrayList<>();
    output.probes().forEach(probe -> own(plain, probe.point(), probe.place()).ifPresent(all::add));
    for (SampleLine line : output.lines()) {
      own(plain, line.from(), line.place())
          .ifPresent(
              from ->
                  own(plain, line.to(), line.place())
                      .ifPresent(
                          to -> {
                            for (int i = 0; i < line.points(); i++) {
                              double[] x =
                                  Points.plus(
                                      from, i / (line.points() - 1.0), Points.plus(to, -1, from));
                              if (distance(sources, x)
                                  > BY_CHANCE * Points.distance(from, to) / line.points()) {
                                all.add(x);
                              }
                            }
                          }));
    }
    return all.stream();
  }

  /** A point in the mesh's own coordinates. A mistake in it is left for the check to report. */
  private static Optional<double[]> own(Mesh mesh, double[] given, Place place) {
    return given.length == 0
        ? Optional.empty()
        : new InputErrors()
            .attempt(() -> mesh.embedding().complete(given, place))
            .map(user -> Points.column(mesh.embedding().toOwn(Points.single(user)), 0));
  }
}
