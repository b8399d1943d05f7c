package org.qtdg.post;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.qtdg.base.Workers;
import org.qtdg.geometry.Points;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.Element;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Mesh;
import org.qtdg.mesh.reference.ReferencePoints;
import org.qtdg.mesh.reference.Shape;
import org.qtdg.problem.PointSources;
import org.qtdg.problem.Problem;

/**
 * Finds the extremes of a function in the domain, each region and each group of faces. It searches
 * only the cells and faces whose samples come near them.
 *
 * @param degree that of the polynomials that the function resembles
 * @param function its values at some points of a patch
 */
public record Extremes(
    Problem problem, int degree, BiFunction<Patch, double[][], double[]> function) {
  public static final List<Integer> SIGNS = List.of(-1, 1);

  /** A polynomial is taken to pass its samples by at most this share of their spread. */
  private static final double BETWEEN = 0.5;

  /**
   * The most patches of a group that are searched, by their dimension: about twice as many as meet
   * at a vertex. If more come near the extreme they tie, as on a wall that is held at one value.
   */
  private static final int[] MOST = {2, 6, 14, 48};

  /** The search ends at a gain of this share of a patch's spread, or at rounding. */
  private static final double NEGLIGIBLE = 1e-11;

  /** Patches that count in the same figures. */
  private record Peers(int region, boolean isFace, List<String> boundaries) {}

  /** The patches of one kind that may hold an extreme, the likeliest first. */
  private record Shortlist(List<Patch> patches, int sign) {}

  /** Those of some patches that may hold an extreme. */
  static List<Patch> rivals(Mesh mesh, List<Patch> patches) {
    return shortlists(mesh, patches).stream()
        .flatMap(list -> list.patches.stream())
        .distinct()
        .toList();
  }

  private static List<Shortlist> shortlists(Mesh mesh, List<Patch> patches) {
    Map<Peers, List<Patch>> peers = new LinkedHashMap<>();
    for (Patch patch : patches) {
      peers
          .computeIfAbsent(
              new Peers(mesh.region(patch.cell()), patch.face() != null, patch.boundaries()),
              any -> new ArrayList<>())
          .add(patch);
    }
    List<Shortlist> lists = new ArrayList<>();
    peers.forEach(
        (kind, all) -> {
          for (int sign : SIGNS) {
            double top = Double.NEGATIVE_INFINITY;
            for (Patch patch : all) {
              top = Math.max(top, patch.top(sign));
            }
            List<Patch> near = new ArrayList<>();
            for (Patch patch : all) {
              if (ceiling(patch, sign) >= top) {
                near.add(patch);
              }
            }
            near.sort(Comparator.comparingDouble(patch -> -patch.top(sign)));
            int most = MOST[mesh.dimension() - (kind.isFace ? 1 : 0)];
            if (!near.isEmpty()) {
              lists.add(new Shortlist(near.subList(0, Math.min(most, near.size())), sign));
            }
          }
        });
    return lists;
  }

  private static double ceiling(Patch patch, int sign) {
    return patch.top(sign) + BETWEEN * patch.spread();
  }

  /** The extremes over some patches. */
  public Map<Figure, Extremum> over(List<Patch> patches, Workers workers) {
    List<Shortlist> lists = shortlists(problem.mesh(), patches);
    List<Extremum> found = workers.mapRanges(lists.size(), 1, (k, next) -> search(lists.get(k)));
    Map<Figure, Extremum> all = new HashMap<>();
    for (int k = 0; k < lists.size(); k++) {
      int sign = lists.get(k).sign;
      for (Figure figure : lists.get(k).patches.get(0).figures(problem.mesh(), sign)) {
        all.merge(figure, found.get(k), (a, b) -> a.or(b, sign));
      }
    }
    return all;
  }

  /** Marks the extremes that point sources make infinite. */
  Map<Figure, Extremum> markInfinite(Map<Figure, Extremum> found) {
    Mesh mesh = problem.mesh();
    Map<Figure, Extremum> marked = new HashMap<>(found);
    for (int cell : problem.points().cells()) {
      for (PointSources.Source source : problem.points().in(cell)) {
        if (source.strength() == 0 || !PointSources.isSingular(mesh, source.x())) {
          continue;
        }
        List<String> touched =
            mesh.cell(cell).faces().stream()
                .filter(face -> holds(face, source.x()))
                .flatMap(face -> Problem.groupsOf(face).stream())
                .toList();
        for (Figure figure :
            new Patch(cell, null, touched, 0, 0).figures(mesh, source.strength() > 0 ? 1 : -1)) {
          marked.computeIfPresent(
              figure, (key, old) -> new Extremum(old.value(), old.point(), old.cell(), true));
        }
      }
    }
    return marked;
  }

  /** Whether a point of a face's cell is on the face, which may be curved. */
  private static boolean holds(Face face, double[] x) {
    double[] centre = face.centre();
    double[] normal = face.normal();
    double[][] rim = face.lattice(2);
    double bulge = Face.TYPED * face.element().diameter();
    for (int q = 0; q < rim[0].length; q++) {
      bulge =
          Math.max(
              bulge,
              2 * Math.abs(Points.dot(normal, Points.plus(Points.column(rim, q), -1, centre))));
    }
    return Math.abs(Points.dot(normal, Points.plus(x, -1, centre))) <= bulge;
  }

  private Extremum search(Shortlist list) {
    int sign = list.sign;
    Extremum best = Extremum.NONE;
    for (Patch patch : list.patches) {
      if (!(ceiling(patch, sign) <= sign * best.value())) {
        best = best.or(search(patch, sign), sign);
      }
    }
    return best;
  }

  /** The maximum in one patch for a sign of 1, and the minimum for -1. */
  Extremum search(Patch patch, int sign) {
    Mesh mesh = problem.mesh();
    Face face = patch.face();
    Ascent.Top top;
    if (patch.spread() == 0) {
      // So it is at a point, and in the core of a point source, which counts with its mean.
      top =
          new Ascent.Top(
              face != null ? face.centre() : mesh.cell(patch.cell()).elements().get(0).centre(),
              patch.top(sign));
    } else if (face == null) {
      top =
          mesh.cell(patch.cell()).elements().stream()
              .map(element -> climb(patch, element, ReferencePoints.INSIDE, sign))
              .max(Comparator.comparingDouble(Ascent.Top::value))
              .orElseThrow();
    } else if (face.portion() == null && mesh.dimension() > 1) {
      top = climb(patch, face.element(), face.side(), sign);
    } else {
      // A part of a side has no reference shape.
      double[][] x = mesh.quadrature(face, 4 * degree).x();
      top = Ascent.best(x, Vectors.scaled(sign, function.apply(patch, x)));
    }
    double[] point = Points.column(mesh.embedding().toUser(Points.single(top.point())), 0);
    return new Extremum(
        sign * (top.value() > patch.top(sign) ? top.value() : patch.top(sign)),
        point,
        patch.cell(),
        false);
  }

  /** The top in an element or on one of its sides, in the mesh's own coordinates. */
  private Ascent.Top climb(Patch patch, Element element, int side, int sign) {
    boolean inside = side == ReferencePoints.INSIDE;
    Shape whole = element.shape();
    Shape shape = inside ? whole : whole.sideShape(side);
    Function<double[][], double[][]> map =
        r ->
            element.mapOnce(
                inside
                    ? new ReferencePoints(whole, r)
                    : ReferencePoints.onSide(whole, side, r, new double[r[0].length]));
    int order = 2 * Math.max(1, degree);
    double[] values =
        Vectors.scaled(
            sign, function.apply(patch, element.map(ReferencePoints.lattice(whole, side, order))));
    Ascent.Top top =
        Ascent.best(ReferencePoints.lattice(shape, ReferencePoints.INSIDE, order).x, values);
    // Of a polytope, only the elements near its top need a search.
    if (top.value() + BETWEEN * Vectors.spread(values) >= patch.top(sign)) {
      double negligible = Math.max(NEGLIGIBLE * patch.spread(), Math.ulp(top.value()));
      top =
          new Ascent(
                  shape, r -> Vectors.scaled(sign, function.apply(patch, map.apply(r))), negligible)
              .from(top);
    }
    return new Ascent.Top(Points.column(map.apply(Points.single(top.point())), 0), top.value());
  }
}
