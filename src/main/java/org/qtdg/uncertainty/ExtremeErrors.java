package org.qtdg.uncertainty;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import org.qtdg.base.Ranks;
import org.qtdg.base.Workers;
import org.qtdg.dg.Solution;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Mesh;
import org.qtdg.post.Extremes;
import org.qtdg.post.Extremum;
import org.qtdg.post.Figure;
import org.qtdg.post.Measurements;
import org.qtdg.post.Patch;
import org.qtdg.problem.Problem;

/**
 * The errors of the extremes. If u is off by at most e at each place, the true maximum lies between
 * the maxima of u - e and of u + e. It is also no less than any given value, and within what the
 * maximum principle allows. A minimum is treated as the maximum of -u.
 */
final class ExtremeErrors {
  /** Where a true maximum lies. */
  private record Bracket(double low, double high) implements Serializable {
    /** That of the greater of two. */
    Bracket max(Bracket other) {
      return new Bracket(Math.max(low, other.low), Math.max(high, other.high));
    }
  }

  private final Map<Figure, Extremum> extremes;
  private final Map<Figure, Bracket> brackets = new HashMap<>();

  /** The operator gives the error of a value that changed so much between the degrees. */
  ExtremeErrors(
      Solution solution,
      Measurements measured,
      List<Rival> rivals,
      DoubleUnaryOperator errorOf,
      List<BoundaryLayers.Layer> layers,
      Ranks ranks,
      Workers workers) {
    extremes = measured.extremes();
    Mesh mesh = solution.mesh();
    Map<Integer, Double> hidden = hidden(solution, layers);
    HashMap<Figure, Bracket> own = new HashMap<>();
    for (Rival rival : rivals) {
      Patch patch = rival.patch();
      double unseen = 0;
      Face face = patch.face();
      if (!hidden.isEmpty()) {
        for (int vertex :
            face != null ? face.vertices() : mesh.cell(patch.cell()).elements().get(0).vertices) {
          unseen = Math.max(unseen, hidden.getOrDefault(vertex, 0.0));
        }
      }
      double least = unseen;
      add(
          own,
          mesh,
          patch,
          sign -> Math.max(least, rival.error(sign, errorOf)),
          solution.problem().points().isCore(patch.cell()));
    }
    for (BoundaryLayers.Layer layer : layers) {
      if (!GivenValues.holds(solution.problem(), layer.face())) {
        double[] u = solution.values(layer.face().cell(), layer.rule().x());
        Patch patch = Patch.ofFace(layer.face(), Problem.groupsOf(layer.face()), u);
        add(own, mesh, patch, sign -> Vectors.largest(layer.height()), false);
      }
    }
    ranks
        .gather(own)
        .forEach(
            part ->
                part.forEach((figure, bracket) -> brackets.merge(figure, bracket, Bracket::max)));
    double slack = GivenValues.INSET * measured.withoutPeaks().range();
    GivenValues.extremes(solution.problem(), solution.method().degree(), workers)
        .forEach(
            (figure, given) -> {
              double top = figure.kind().sign() * given.value();
              brackets.merge(figure, new Bracket(top, top + slack), Bracket::max);
            });
  }

  private void add(
      Map<Figure, Bracket> all,
      Mesh mesh,
      Patch patch,
      IntToDoubleFunction errorOfSign,
      boolean isCore) {
    for (int sign : Extremes.SIGNS) {
      double error = errorOfSign.applyAsDouble(sign);
      for (Figure figure : patch.figures(mesh, sign)) {
        Extremum found = extremes.get(figure);
        // The polynomials in the core of a point source have no meaning.
        if (found != null && (!isCore || found.cell() == patch.cell())) {
          double value = sign * found.value();
          double top = found.cell() == patch.cell() ? value : Math.min(value, patch.top(sign));
          all.merge(figure, new Bracket(top - error, top + error), Bracket::max);
        }
      }
    }
  }

  /**
   * What the layers that no cell resolves may change in an extreme beside each vertex. Where u is
   * given, a layer of thickness t and height H cuts off a slope s at a depth of s t (1 + log(H / s
   * t)).
   */
  private static Map<Integer, Double> hidden(Solution solution, List<BoundaryLayers.Layer> layers) {
    Map<Integer, Double> hidden = new HashMap<>();
    for (BoundaryLayers.Layer layer : layers) {
      double size = Vectors.largest(layer.height());
      if (GivenValues.holds(solution.problem(), layer.face())) {
        double[] slopes =
            layer
                .rule()
                .normalPart(
                    solution.withGradient(layer.face().cell(), layer.rule().x()).gradient());
        double drop = Vectors.largest(Vectors.product(slopes, layer.thickness()));
        size = drop > 0 && drop < size ? drop * (1 + Math.log(size / drop)) : Math.min(size, drop);
      }
      for (int vertex : layer.face().vertices()) {
        hidden.merge(vertex, size, Math::max);
      }
    }
    return hidden;
  }

  /** Whether an extreme may lie outside a range. */
  boolean mayLeave(MaximumPrinciple allowed) {
    return extremes.keySet().stream()
        .filter(figure -> !requireNonNull(extremes.get(figure)).infinite())
        .anyMatch(
            figure -> Math.max(value(figure), bracket(figure).high) > ceiling(figure, allowed));
  }

  /** Whether the data keep the true extreme from going further. */
  static boolean isBounded(Figure figure, MaximumPrinciple allowed) {
    return Double.isFinite(ceiling(figure, allowed));
  }

  /** How far the true extreme may be from the computed one. */
  double of(Figure figure, MaximumPrinciple allowed) {
    Bracket bracket = bracket(figure);
    double ceiling = ceiling(figure, allowed);
    double floor = -ceiling(figure.kind().sign() > 0 ? Figure.MIN : Figure.MAX, allowed);
    return Math.max(
        Math.abs(value(figure) - Math.max(floor, Math.min(ceiling, bracket.low))),
        Math.abs(value(figure) - Math.max(floor, Math.min(ceiling, bracket.high))));
  }

  private double value(Figure figure) {
    return figure.kind().sign() * requireNonNull(extremes.get(figure)).value();
  }

  private Bracket bracket(Figure figure) {
    return brackets.getOrDefault(figure, new Bracket(value(figure), value(figure)));
  }

  private static double ceiling(Figure figure, MaximumPrinciple allowed) {
    return !(allowed.low() <= allowed.high())
        ? Double.POSITIVE_INFINITY
        : figure.kind().sign() > 0 ? allowed.high() : -allowed.low();
  }
}
