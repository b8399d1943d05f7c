package org.qtdg.problem;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.qtdg.base.InputErrors;
import org.qtdg.base.Spelling;
import org.qtdg.base.Text;
import org.qtdg.geometry.Points;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.Cell;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Group;
import org.qtdg.mesh.Mesh;
import org.qtdg.mesh.PointLocator;
import org.qtdg.mesh.reference.ReferencePoints;
import org.qtdg.mesh.reference.Shape;
import org.qtdg.model.Model;

/**
 * Point and line sources, as strengths at points of cells. Cells that share a point share its
 * strength.
 *
 * <p>Near such a source u has no finite energy, so errors are weighted by (r / reach)^d.
 */
public final class PointSources {
  /** A total at a point, in the mesh's own coordinates. */
  public record Source(double[] x, double strength) {}

  /** No point of a cell is farther from its centre than this share of its diameter. */
  public static final double TOUCHING = 0.8;

  /** The cells at a source are its core if they are within this share of the domain's diameter. */
  public static final double CORE = 0.02;

  /** The reach as a share of the domain's diameter, chosen so that most cells have full weight. */
  private static final double REACH = 0.25;

  /**
   * A segment is halved until its pieces lie in one cell each, at most so often. That follows the
   * cells that are graded for a probe.
   */
  private static final int HALVINGS = 20;

  /** Within this share of the reach, u belongs to the peak of a source. It is a judgement. */
  private static final double PEAK = 0.2;

  /** A point this near a vertex, as a share of the cell, is on it, as for {@link PointLocator}. */
  private static final double ON_VERTEX = 1e-8;

  /** The part of one table's supply that enters a cell at a point. */
  private record Share(int table, int cell, double[] x, double part) {}

  private final List<Model.Point> tables;
  private final List<Share> shares;
  private final Map<Integer, List<Source>> byCell = new TreeMap<>();
  private final double[] weights;
  private final int dimension;
  private final BitSet cores;

  /** With {@code weighted}, errors near the sources count less. */
  PointSources(
      Mesh mesh, List<Model.Point> points, boolean weighted, double time, InputErrors mistakes) {
    tables = points;
    shares = new ArrayList<>();
    cores = new BitSet();
    dimension = mesh.dimension() == 1 ? 1 + mesh.symmetry().power : mesh.dimension();
    if (!points.isEmpty()) {
      PointLocator locator = new PointLocator(mesh);
      IntStream.range(0, points.size())
          .forEach(k -> mistakes.attempt(() -> distribute(mesh, k, locator)));
      mistakes.attempt(() -> sources(time)).ifPresent(byCell::putAll);
    }
    weights =
        new double
            [!weighted || all().stream().noneMatch(source -> isSingular(mesh, source.x))
                ? 0
                : mesh.cellCount()];
    if (weights.length > 0) {
      double[][] box = mesh.ownBounds();
      double reach = REACH * Points.distance(box[0], box[1]);
      List<double[]> places = byCell.values().stream().map(sources -> sources.get(0).x).toList();
      for (int i = 0; i < weights.length; i++) {
        Cell cell = mesh.cell(i);
        double[] centre = cell.centre();
        double r = places.stream().mapToDouble(x -> Points.distance(x, centre)).min().orElseThrow();
        double h = cell.elements().get(0).diameter();
        cores.set(i, cell.elements().size() == 1 && h <= CORE * reach / REACH && r < TOUCHING * h);
        r = Math.max(r, h / 4);
        weights[i] = Math.min(1, Math.pow(r / reach, dimension));
      }
    }
  }

  private PointSources(PointSources other, double time) {
    tables = other.tables;
    shares = other.shares;
    weights = other.weights;
    dimension = other.dimension;
    cores = other.cores;
    byCell.putAll(sources(time));
  }

  /** The same sources with their strengths at another time. */
  PointSources atTime(double time) {
    return tables.stream().anyMatch(table -> table.supply().usesTime())
        ? new PointSources(this, time)
        : this;
  }

  private Map<Integer, List<Source>> sources(double time) {
    double[] supplies = tables.stream().mapToDouble(table -> table.supply().number(time)).toArray();
    return shares.stream()
        .collect(
            Collectors.groupingBy(
                Share::cell,
                Collectors.mapping(
                    share -> new Source(share.x, supplies[share.table] * share.part),
                    Collectors.toList())));
  }

  /** Whether u is infinite at a source. In one dimension it has only a kink, except on the axis. */
  public static boolean isSingular(Mesh mesh, double[] x) {
    return mesh.dimension() > 1
        || (mesh.isRadial()
            && mesh.radius(x) < ON_VERTEX * mesh.cell(0).elements().get(0).diameter());
  }

  /**
   * Whether a point of a mesh of one dimension is at a vertex, given the length of a cell there.
   */
  public static boolean isAt(double[] x, double vertex, double length) {
    return Math.abs(x[0] - vertex) <= ON_VERTEX * length;
  }

  private boolean distribute(Mesh mesh, int index, PointLocator locator) {
    Model.Point table = tables.get(index);
    List<Source> places =
        table.at().length > 0
            ? List.of(new Source(mesh.embedding().complete(table.at(), table.place()), 1))
            : ofGroup(mesh, table, locator);
    double total = places.stream().mapToDouble(Source::strength).sum();
    for (Source place : places) {
      PointLocator.Located at = locator.locate(place.x);
      if (at.cells().isEmpty()) {
        throw table
            .place()
            .mistake(
                "the point "
                    + Text.point(place.x)
                    + " is outside the mesh, which lies between "
                    + Text.point(mesh.bounds()[0])
                    + " and "
                    + Text.point(mesh.bounds()[1])
                    + ". Check the coordinates and their units.");
      }
      double[] x = Points.column(mesh.embedding().toOwn(Points.single(at.point())), 0);
      double part = place.strength / total / at.cells().size();
      at.cells().forEach(cell -> shares.add(new Share(index, cell, x, part)));
    }
    return true;
  }

  /** A group's points, or weighted Gauss points on its curves, in the user's coordinates. */
  private static List<Source> ofGroup(Mesh mesh, Model.Point table, PointLocator locator) {
    List<Source> places = new ArrayList<>();
    mesh.marks()
        .forEach(
            (group, x) -> {
              int stride = group.dimension() + 1;
              for (int i = 0; group.name().equals(table.name()) && i < x[0].length; i += stride) {
                if (stride == 1) {
                  places.add(new Source(Points.column(x, i), 1));
                } else {
                  addSegment(
                      Points.column(x, i), Points.column(x, i + 1), HALVINGS, locator, places);
                }
              }
            });
    if (places.isEmpty()) {
      List<String> known = mesh.marks().keySet().stream().map(Group::name).distinct().toList();
      throw table
          .place()
          .mistake(
              "the mesh has no "
                  + (mesh.dimension() == 3 ? "Physical Point or Curve" : "Physical Point")
                  + " of this name. Give the place, as in at = [0, 0], or add the group to the geometry."
                  + (known.isEmpty() ? "" : " " + Spelling.advice(table.name(), known, "groups")));
    }
    return places;
  }

  private static void addSegment(
      double[] from, double[] to, int halvings, PointLocator locator, List<Source> places) {
    double[] span = Points.plus(to, -1, from);
    if (halvings > 0
        && !locator
            .cellsAt(Points.plus(from, 1e-3, span))
            .equals(locator.cellsAt(Points.plus(to, -1e-3, span)))) {
      addSegment(from, Points.plus(from, 0.5, span), halvings - 1, locator, places);
      addSegment(Points.plus(from, 0.5, span), to, halvings - 1, locator, places);
      return;
    }
    ReferencePoints rule = ReferencePoints.gauss(Shape.SEGMENT, ReferencePoints.INSIDE, 5);
    for (int q = 0; q < rule.size(); q++) {
      places.add(
          new Source(Points.plus(from, rule.x[0][q], span), rule.weights[q] * Vectors.norm(span)));
    }
  }

  public List<Source> in(int cell) {
    return byCell.isEmpty() ? List.of() : byCell.getOrDefault(cell, List.of());
  }

  /** The cells that hold a source. */
  public List<Integer> cells() {
    return List.copyOf(byCell.keySet());
  }

  public List<Source> all() {
    return byCell.values().stream().flatMap(List::stream).toList();
  }

  /** The strength of a cell's sources that lie on one of its faces, in one dimension. */
  public double on(Face face) {
    return in(face.cell()).stream()
        .filter(source -> isAt(source.x, face.centre()[0], face.element().diameter()))
        .mapToDouble(Source::strength)
        .sum();
  }

  /**
   * Whether a small cell holds or nearly holds a source at which u is infinite. Its polynomial
   * swings far to both sides, and only its mean has a meaning.
   */
  public boolean isCore(int cell) {
    return cores.get(cell);
  }

  /** Whether a cell is so near a source that its values say nothing of the scale of u. */
  public boolean isInPeak(int cell) {
    return weight(cell) < Math.pow(PEAK, dimension);
  }

  /** The weight of a cell in the energy norm. */
  public double weight(int cell) {
    return weights.length == 0 ? 1 : weights[cell];
  }
}
