package org.qtdg.problem;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.qtdg.base.InputException;
import org.qtdg.base.Place;
import org.qtdg.base.Text;
import org.qtdg.expr.Expr;
import org.qtdg.expr.Monomials;
import org.qtdg.field.Field;
import org.qtdg.field.Formula;
import org.qtdg.field.Inputs;
import org.qtdg.geometry.Embedding;
import org.qtdg.geometry.Frame;
import org.qtdg.geometry.Points;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.Element;
import org.qtdg.model.Term;

/** The coefficients of one region, compiled. Inadmissible values raise an input error. */
public final class Material {
  /** The terms of the equation itself. */
  public static final List<Term> DATA =
      List.of(Term.DIFFUSION, Term.VELOCITY, Term.REACTION, Term.SOURCE);

  /** To take the limit at a jump, points move this share inwards: about the root of rounding. */
  private static final double INWARDS = 1e-7;

  /** A sum below this share of its terms counts as 0. It leaves six digits for rounding errors. */
  public static final double CANCELLED = 1e-10;

  /** Beyond this, the square of a value overflows. */
  static final double HUGE = 1e150;

  final MaterialExpressions formulas;
  private final Embedding embedding;
  private final int d;
  private final Field data;
  private final Field transport;
  private final Field exact;
  private final Field divergences;
  private final Field divergence;
  private final Field sinks;
  private final VelocityOrigin origin;
  private final Formula velocity;
  private final Set<Term> absent = EnumSet.noneOf(Term.class);
  private final Map<Term, Field> terms = new EnumMap<>(Term.class);
  private @Nullable NonlinearTerms nonlinear;

  Material(MaterialExpressions formulas, Embedding embedding) {
    this.formulas = formulas;
    this.embedding = embedding;
    d = embedding.dimension();
    List<Expr> all = DATA.stream().flatMap(term -> formulas.of(term).stream()).toList();
    data = formulas.field(all);
    transport = formulas.field(all.subList(0, all.size() - 2));
    List<Expr> solution = new ArrayList<>(formulas.of(Term.EXACT));
    for (int k = 0; k < d && !solution.isEmpty(); k++) {
      solution.add(solution.get(0).derivative(k));
    }
    exact = formulas.field(solution);
    divergences = formulas.field(formulas.divergences());
    origin = formulas.velocityOrigin();
    velocity = new Formula(formulas.of(Term.VELOCITY), formulas.inputs);
    Expr sigma = formulas.of(Term.REACTION).get(0);
    Expr divBeta = formulas.velocityDivergence();
    divergence = formulas.field(List.of(divBeta));
    sinks = formulas.field(List.of(sigma, divBeta, sigma.plus(divBeta).magnitude()));
    for (Term term : EnumSet.complementOf(EnumSet.of(Term.EXACT))) {
      terms.put(term, formulas.field(formulas.of(term)));
      if (formulas.isZero(term)) {
        absent.add(term);
      }
    }
  }

  Material atTime(double time) {
    MaterialExpressions then = formulas.atTime(time);
    return then == formulas ? this : new Material(then, embedding);
  }

  /** A term in the mesh's own coordinates. */
  public List<Expr> formula(Term term) {
    return formulas.of(term);
  }

  /** The terms that depend on u, for any u. */
  public synchronized NonlinearTerms nonlinear() {
    if (nonlinear == null) {
      nonlinear = new NonlinearTerms(this);
    }
    return nonlinear;
  }

  /** Whether a term other than the exact solution is identically zero. */
  public boolean lacks(Term term) {
    return absent.contains(term);
  }

  /** Whether the case gives a term here. */
  public boolean isGiven(Term term) {
    return formulas.isGiven(term);
  }

  /** A term other than the exact solution, as a field. */
  public Field field(Term term) {
    return requireNonNull(terms.get(term));
  }

  /** Sigma, div beta, and the scale of the rounding error in their sum. */
  public Field sinks() {
    return sinks;
  }

  public Place place(Term term) {
    return formulas.place(term);
  }

  /** All terms at points inside a cell. */
  public Coefficients inside(int cell, double[][] x) {
    return checked(split(data.values(cell, x)), x, true);
  }

  /** The capacity at points inside a cell, which must be finite and not negative. */
  public double[] capacity(int cell, double[][] x) {
    double[] c = field(Term.CAPACITY).values(cell, x)[0];
    requireFinite(c, x, place(Term.CAPACITY));
    for (int q = 0; q < c.length; q++) {
      if (c[q] < 0) {
        throw place(Term.CAPACITY)
            .mistake(
                "is "
                    + Text.number(c[q])
                    + " at "
                    + embedding.describe(x, q)
                    + ", but must be positive or 0.");
      }
    }
    return c;
  }

  /** u at the start at points inside a cell, which must be finite. */
  public double[] initial(int cell, double[][] x) {
    double[] u = field(Term.INITIAL).values(cell, x)[0];
    requireFinite(u, x, place(Term.INITIAL));
    return u;
  }

  /** K and beta alone at points inside a cell. */
  public Coefficients transportInside(int cell, double[][] x) {
    return checked(split(transport.values(cell, x)), x, true);
  }

  /** K and beta on an element's sides, as their limits from within. K may vanish there. */
  public Coefficients onSides(int cell, double[][] x, Element element) {
    return checked(unchecked(cell, x, element), x, false);
  }

  /** Whether K, beta and sigma + div beta are the same everywhere. */
  public boolean isUniform() {
    return transport.isPolynomial(0) && sinks.isPolynomial(0);
  }

  public VelocityOrigin velocityOrigin() {
    return origin;
  }

  /** beta alone on an element's sides, as its limit from within, for these inputs. */
  double[][] velocity(int cell, double[][] x, Element element, Inputs inputs) {
    double[][] beta =
        (origin.isDiscrete() ? velocity.with(inputs) : velocity)
            .values(cell, within(velocity, x, element));
    for (double[] component : beta) {
      if (!(Vectors.largest(component) < HUGE)) {
        requireFinite(component, x, place(Term.VELOCITY));
      }
    }
    return beta;
  }

  /** K and beta anywhere in a closed element, whether finite or not. */
  public Coefficients unchecked(int cell, double[][] x, Element element) {
    return split(transport.values(cell, within(transport, x, element)));
  }

  /** Whether K or beta can jump, so that their values on a face depend on the element. */
  public boolean jumps() {
    return transport.jumps();
  }

  /** The interleaved Taylor series of some cells, each in its frame. They may be non-finite. */
  public Coefficients series(int[] cells, Frame[] frames, Monomials monomials) {
    return split(data.series(cells, frames, monomials));
  }

  /** The divergence of each column of K, and then that of beta, at points inside a cell. */
  public double[][] divergences(int cell, double[][] x) {
    return divergences.values(cell, x);
  }

  /** The divergence of beta, with 0 where it is not finite. */
  public double[] divergence(int cell, double[][] x) {
    double[] values = divergence.values(cell, x)[0];
    for (int q = 0; q < values.length; q++) {
      values[q] = Double.isFinite(values[q]) ? values[q] : 0;
    }
    return values;
  }

  /** Whether sigma + div beta may be nonzero, judged by the formulas. */
  public boolean mayAbsorb() {
    Expr divBeta = formulas.velocityDivergence();
    return !lacks(Term.REACTION) || !divBeta.isConstant() || divBeta.value() != 0;
  }

  /** sigma + div beta, which is L applied to 1, with 0 where that is rounding or has no value. */
  public double[] absorption(int cell, double[][] x) {
    double[][] v = sinks.values(cell, x);
    for (int q = 0; q < v[0].length; q++) {
      double sum = v[0][q] + v[1][q];
      v[0][q] = Math.abs(sum) > CANCELLED * v[2][q] ? sum : 0;
    }
    return v[0];
  }

  public boolean hasExact() {
    return !formula(Term.EXACT).isEmpty();
  }

  /** The exact solution and then its gradient, at points inside a cell. */
  public double[][] exactInside(int cell, double[][] x) {
    double[][] values = exact.values(cell, x);
    for (double[] component : values) {
      requireFinite(component, x, place(Term.EXACT));
    }
    return values;
  }

  /** The exact solution anywhere in a closed element, whether finite or not. */
  public double[] exact(int cell, double[][] x, Element element) {
    return exact.values(cell, within(exact, x, element))[0];
  }

  /** The points, moved slightly into the element if the field can jump. */
  static double[][] within(Field field, double[][] x, Element element) {
    return field.jumps() ? element.towardsCentre(x, INWARDS) : x;
  }

  private Coefficients split(double[][] arrays) {
    int k = formula(Term.DIFFUSION).size();
    boolean all = arrays.length > k + d;
    return new Coefficients(
        Points.range(arrays, 0, k),
        Points.range(arrays, k, k + d),
        all ? arrays[k + d] : new double[0],
        all ? arrays[k + d + 1] : new double[0]);
  }

  private Coefficients checked(Coefficients c, double[][] x, boolean strictly) {
    for (Term term : DATA) {
      for (double[] values : c.of(term)) {
        if (!(Vectors.dot(values, values) < 1e300)) {
          requireFinite(values, x, place(term));
        }
      }
    }
    double[][] k = c.diffusion();
    for (int q = 0; q < x[0].length; q++) {
      if (k.length > 1 && !isSymmetric(k, q)) {
        throw badDiffusion(k, x, q, "symmetric. Give equal entries on both sides of its diagonal.");
      }
      if (strictly ? !isPositive(k, q) : k[0][q] < 0) {
        throw badDiffusion(
            k,
            x,
            q,
            k.length > 1
                ? "positive definite. Check its entries."
                : "positive. For pure transport give a small value, such as 1e-9.");
      }
    }
    return c;
  }

  private InputException badDiffusion(double[][] k, double[][] x, int q, String must) {
    String value = k.length > 1 ? Text.point(Points.column(k, q)) : Text.number(k[0][q]);
    return place(Term.DIFFUSION)
        .mistake(
            "is "
                + value
                + " at "
                + embedding.describe(x, q)
                + ", but the diffusion must be "
                + must);
  }

  private boolean isSymmetric(double[][] k, int q) {
    for (int i = 0; i < d; i++) {
      for (int j = 0; j < i; j++) {
        if (Math.abs(k[i * d + j][q] - k[j * d + i][q])
            > 1e-9 * (Math.abs(k[i * d + i][q]) + Math.abs(k[j * d + j][q]))) {
          return false;
        }
      }
    }
    return true;
  }

  /** Whether the pivots of Gaussian elimination are positive. */
  boolean isPositive(double[][] k, int q) {
    double first = k[0][q];
    if (k.length == 1 || first <= 0) {
      return first > 0;
    }
    double second = k[d + 1][q] - k[1][q] * (k[1][q] / first);
    if (d == 2 || second <= 0) {
      return second > 0;
    }
    double off = k[5][q] - k[1][q] * (k[2][q] / first);
    return k[8][q] - k[2][q] * (k[2][q] / first) - off * (off / second) > 0;
  }

  void requireFinite(double[] values, double[][] x, Place place) {
    for (int q = 0; q < values.length; q++) {
      if (!(Math.abs(values[q]) < HUGE)) {
        throw place.mistake(
            "has no finite value at "
                + embedding.describe(x, q)
                + ": it gives "
                + values[q]
                + ". Look for a division by zero, or a root or logarithm of a negative number; if(...) can keep them out.");
      }
    }
  }
}
