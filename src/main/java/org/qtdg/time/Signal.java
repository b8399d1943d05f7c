package org.qtdg.time;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.qtdg.expr.Breakpoints.Piece;
import org.qtdg.expr.Expr;
import org.qtdg.expr.Range;
import org.qtdg.expr.TimeFunction;
import org.qtdg.geometry.Points;
import org.qtdg.mesh.Mesh;
import org.qtdg.problem.Problem;

/**
 * A part of a datum as a function of t, which says whether the samples of a step follow it. It only
 * has to make sure that they see what happens. The estimate of the step's error does the rest.
 */
final class Signal {
  /** Five samples follow about half a period of a wave, or three factors of e. */
  private static final double REACH = 3;

  /** What moves shows at many places at once, so a step may take nearly a period. */
  private static final double MOVING_REACH = 6;

  /** This share of the greatest size may go unseen. It lies below any usual tolerance. */
  private static final double NEGLIGIBLE = 1e-8;

  /** So many places are watched, out of so many cells. Both are round limits on the cost. */
  private static final int PLACES = 256;

  private static final int CELLS = 4096;

  /** A formula with more operations, such as a long table, gets fewer places in proportion. */
  private static final int USUAL_SIZE = 100;

  /** One place in so many may be missed, since the rim of a source only grazes some. */
  private static final int GRAZED = 64;

  private final List<Piece> pieces;
  private final double[] starts;
  private final boolean moves;
  private final List<double[]> places;
  private final double negligible;

  /** The piece that was compiled last, since the steps come in order. */
  private int current;

  private TimeFunction function;

  Signal(Expr whole, List<Piece> pieces, Problem problem) {
    this.pieces = pieces;
    starts = pieces.stream().mapToDouble(Piece::from).toArray();
    function = TimeFunction.of(pieces.get(0).formula());
    moves = whole.usesPlace();
    places = moves ? places(TimeFunction.of(whole), problem) : List.of(TimeFunction.NOWHERE);
    int trials = Math.min(32, pieces.size() * places.size());
    double size = 0;
    for (int k = 0; k < trials; k++) {
      double[] place = places.get(k * places.size() / trials);
      size = Math.max(size, size(select(k * pieces.size() / trials), place));
    }
    negligible = NEGLIGIBLE * size;
  }

  /** Points of the mesh at which it may vary much, so that a narrow track gets its share. */
  private List<double[]> places(TimeFunction whole, Problem problem) {
    Mesh mesh = problem.mesh();
    int thinning = Math.min(32, 1 + whole.size() / USUAL_SIZE);
    int[] inputs = whole.inputs();
    int variables = 1 + Arrays.stream(inputs).max().orElse(2);
    List<double[]> all = new ArrayList<>();
    for (int cell : spread(mesh.cellCount(), CELLS / thinning)) {
      double[][] x = mesh.points(mesh.cell(cell), 2);
      double[][] values = Arrays.copyOf(mesh.embedding().toUser(x), variables);
      Arrays.fill(values, 3, variables, new double[x[0].length]);
      for (int input : inputs) {
        values[input] = problem.inputs().all().get((input - Expr.INPUT) / 4).values(cell, x);
      }
      all.addAll(Arrays.asList(Points.transpose(values)));
    }
    double end = pieces.get(pieces.size() - 1).to();
    double[] widths =
        all.stream()
            .mapToDouble(at -> whole.ranges(at, starts[0], end, REACH)[0].width())
            .toArray();
    double least = 1e-3 * Arrays.stream(widths).filter(Double::isFinite).max().orElse(0);
    int[] lively = IntStream.range(0, widths.length).filter(i -> !(widths[i] < least)).toArray();
    return Arrays.stream(spread(lively.length, PLACES / thinning))
        .mapToObj(i -> all.get(lively[i]))
        .toList();
  }

  /** At most {@code most} indices below a count, evenly spread. */
  private static int[] spread(int count, int most) {
    int n = Math.min(count, most);
    return IntStream.range(0, n).map(i -> (int) ((i + 0.5) * count / n)).toArray();
  }

  private Piece select(int piece) {
    if (piece != current) {
      current = piece;
      function = TimeFunction.of(pieces.get(piece).formula());
    }
    return pieces.get(piece);
  }

  private Range range(double[] place, double from, double to) {
    return function.ranges(place, from, to, moves ? MOVING_REACH : REACH)[0];
  }

  /** The greatest size on the way to what the bounds say is hidden. Too little only costs steps. */
  private double size(Piece piece, double[] place) {
    double size = 0;
    double from = piece.from();
    double to = piece.to();
    for (int level = 0; level < 40; level++) {
      double middle = (from + to) / 2;
      Range left = range(place, from, middle);
      Range right = range(place, middle, to);
      // The values next to a pole are no measure of the rest.
      if (level == 0 || Double.isFinite(left.width() + right.width())) {
        for (double value : function.at(place, (from + middle) / 2, middle, (middle + to) / 2)[0]) {
          size = Double.isFinite(value) ? Math.max(size, Math.abs(value)) : size;
        }
      }
      if (left.hidden() + right.hidden() == 0) {
        break;
      } else if (left.hidden() >= right.hidden()) {
        to = middle;
      } else {
        from = middle;
      }
    }
    return size;
  }

  /** Whether a step that holds no switch sees all that matters. */
  boolean isResolved(double start, double end) {
    int found = Arrays.binarySearch(starts, (start + end) / 2);
    Piece piece = select(found >= 0 ? found : Math.max(0, -found - 2));
    double from = Math.max(start, piece.from());
    double to = Math.min(end, piece.to());
    return from >= to
        || places.stream()
            .filter(place -> !isResolved(place, from, to))
            .skip(places.size() / GRAZED)
            .findAny()
            .isEmpty();
  }

  private boolean isResolved(double[] place, double from, double to) {
    Range range = range(place, from, to);
    if (range.hidden() <= negligible) {
      return true;
    }
    double length = to - from;
    double[] f = function.at(place, from, from + 0.3 * length, to - 0.3 * length, to)[0];
    if (Arrays.stream(f).noneMatch(Double::isFinite)) {
      // The datum is not meant for this place, or else the step will report it.
      return true;
    }
    double width = range.width();
    // A front or a kink shows at the ends and either inner sample, but a narrow pulse does not. The
    // peak of a table shows 0.23 of its bound at worst. In t alone, only a steady rise may be
    // steep, and its middle must show: sqrt(t) has 0.29 there, and a sudden decay has nothing.
    boolean seen =
        moves
            ? Math.min(extent(f[0], f[1], f[3]), extent(f[0], f[2], f[3])) >= 0.2 * width
            : width - Math.abs(f[3] - f[0]) <= negligible && Math.abs(f[2] - f[1]) >= 0.05 * width;
    // A fast wave may show by chance, but it fills its whole range in both halves.
    double middle = (from + to) / 2;
    return seen
        && Math.min(
                function.ranges(place, from, middle, REACH)[0].hidden(),
                function.ranges(place, middle, to, REACH)[0].hidden())
            < 0.75 * width;
  }

  private static double extent(double a, double b, double c) {
    return Math.max(a, Math.max(b, c)) - Math.min(a, Math.min(b, c));
  }
}
