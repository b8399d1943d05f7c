package org.qtdg.solve;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.qtdg.api.Stage;
import org.qtdg.base.Ranks;
import org.qtdg.base.SolverException;
import org.qtdg.base.Text;
import org.qtdg.base.WarningCode;
import org.qtdg.casefile.Settings;
import org.qtdg.dg.DiscreteOperator;
import org.qtdg.dg.Load;
import org.qtdg.dg.MassMatrix;
import org.qtdg.dg.Solution;
import org.qtdg.field.Input;
import org.qtdg.geometry.Points;
import org.qtdg.linalg.BlockSparseMatrix;
import org.qtdg.linalg.Matrix;
import org.qtdg.linalg.PreparedSolver;
import org.qtdg.linalg.Solved;
import org.qtdg.linalg.StoppingRule;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.Mesh;
import org.qtdg.velocity.DiscreteVelocity;

/**
 * An operator with its linear solver, which is set up at the first solve and kept for all later
 * loads.
 *
 * <p>The solver's unknowns are those of (u - level) / unit, with the constant level that best meets
 * the equations and a unit that makes the right-hand side as large as the matrix. A tolerance then
 * means the same in kelvin as in degrees Celsius, and no number is too small for it.
 */
public final class PreparedOperator {
  /** Beside the diagonal, a smaller A 1 is the rounding error of sums of some thousand terms. */
  private static final double ROUNDING = 1e-12;

  /** If A 1 is smaller than this everywhere, the best level would be a ratio of rounding errors. */
  private static final double FLOATING = 1e-10;

  /**
   * The bound on a given penalty is sufficient but not necessary: down to this share of it, results
   * are usually sound.
   */
  private static final double USUALLY_STABLE = 0.5;

  /**
   * With no tolerance given, the residual goes to this share of the discretisation error. Means and
   * fluxes are often a hundred times better than the field.
   */
  private static final double OF_THE_ERROR = 1e-3;

  private final DiscreteOperator operator;
  private final Load firstLoad;
  private final SolverChoice choice;
  private final Settings.SolverSettings settings;
  private final RunContext run;
  private @Nullable SetUp setUp;

  /**
   * What depends on the matrix alone.
   *
   * @param ofOne A 1 in this rank's rows, where 1 stands for the constant function
   * @param size that of the largest diagonal block
   */
  private record SetUp(PreparedSolver solver, double[] ofOne, double size) {}

  PreparedOperator(
      DiscreteOperator.Assembly assembly,
      SolverChoice choice,
      Settings.SolverSettings settings,
      RunContext run) {
    operator = assembly.operator();
    firstLoad = assembly.load();
    this.choice = choice;
    this.settings = settings;
    this.run = run;
  }

  public DiscreteOperator operator() {
    return operator;
  }

  /** The load of the problem that the operator was assembled for. */
  public Load firstLoad() {
    return firstLoad;
  }

  /**
   * The solution for a load of this operator. An iteration starts from the guess, if that is any
   * good.
   */
  public SolveResult solve(Load load, Optional<Input> guess) {
    return solve(load, guess, 0);
  }

  /** The same, where it is enough to cut the guess's residual to the share {@code ofGuess}. */
  SolveResult solve(Load load, Optional<Input> guess, double ofGuess) {
    Mesh mesh = load.velocity().problem().mesh();
    Supplier<double[]> start =
        () ->
            guess.map(u -> operator.space().project(u, mesh, run.workers())).orElse(new double[0]);
    return run.stages()
        .run(
            Stage.SOLVE,
            () -> {
              Solved solved = unknowns(load, start, ofGuess);
              return checked(operator.solution(load, solved.x(), run.workers()), solved.withoutX())
                  .plus(choice.warnings(solved), List.of());
            });
  }

  /**
   * The unknowns for a load, from those of a guess whose residual is cut to the share {@code
   * ofGuess}.
   */
  public Solved unknowns(Load load, double[] guess, double ofGuess) {
    return unknowns(load, () -> guess, ofGuess);
  }

  /** This operator plus a multiple of a mass matrix, with a solver of its own. */
  public PreparedOperator plus(double factor, MassMatrix mass) {
    return new PreparedOperator(
        new DiscreteOperator.Assembly(operator.plus(factor, mass, run.workers()), firstLoad),
        choice,
        settings,
        run);
  }

  /** The operator of another problem in the same polynomial space. */
  public PreparedOperator reassembled(DiscreteVelocity velocity) {
    return new PreparedOperator(
        operator.reassemble(velocity, run.workers(), run.stages()), choice, settings, run);
  }

  /** The name of the linear solver that was chosen. */
  public String kind() {
    return choice.kind();
  }

  private SetUp setUp() {
    if (setUp == null) {
      BlockSparseMatrix a = operator.matrix();
      int n = a.blockSize();
      double[] ofOne =
          Vectors.scaled(
              -1,
              a.residual(
                  new double[a.blockRows() * n], operator.space().constant(), run.workers()));
      double size = 0;
      for (int i = a.owned().first(); i < a.owned().end(); i++) {
        double diagonal = Math.abs(a.trace(i));
        size = Math.max(size, diagonal);
        // In a good conductor that floats, this rounding would outweigh what does hold its level.
        if (!operator.isAnchored(i)
            && Vectors.largest(Arrays.copyOfRange(ofOne, i * n, i * n + n)) < ROUNDING * diagonal) {
          Arrays.fill(ofOne, i * n, i * n + n, 0);
        }
      }
      setUp = new SetUp(choice.prepare(operator), owned(ofOne), greatest(size));
    }
    return setUp;
  }

  private Solved unknowns(Load load, Supplier<double[]> guess, double ofGuess) {
    SetUp kept = setUp();
    double[] one = operator.space().constant();
    double[] given = owned(load.vector());
    double[] direction = Vectors.scaled(1 / kept.size, kept.ofOne);
    double[] sums =
        run.ranks().sum(Vectors.dot(direction, given), Vectors.dot(direction, kept.ofOne));
    double level = greatest(Vectors.largest(direction)) > FLOATING ? sums[0] / sums[1] : 0;
    double[] b = Points.plus(given, -level, kept.ofOne);
    double unit =
        Math.scalb(
            1.0, Math.max(-1000, Math.getExponent(greatest(Vectors.largest(b)) / kept.size)));
    new Matrix(b, 1, b.length).scale(1 / unit);
    // This overwrites x, which saves a vector where memory is at its peak.
    UnaryOperator<double[]> unknownsOf =
        x -> {
          new Matrix(x, 1, x.length).scale(unit);
          Vectors.add(x, level, one);
          return x;
        };
    Solved solved =
        kept.solver.solve(
            b,
            () -> {
              double[] u = guess.get();
              return u.length == 0 ? u : Vectors.scaled(1 / unit, Points.plus(u, -level, one));
            },
            new StoppingRule(
                settings.loosest(),
                settings.tolerance(),
                x ->
                    OF_THE_ERROR
                        * JumpSample.relativeError(
                            operator.solution(load, unknownsOf.apply(x), run.workers())),
                ofGuess));
    double[] unknowns =
        unknownsOf.apply(
            solved.kind().equals(SolverChoice.ITERATIVE)
                ? balanced(solved.x(), b, kept, Math.max(settings.loosest(), ofGuess))
                : solved.x());
    if (!(Vectors.largest(unknowns) < 1e300)) {
      throw new SolverException(
          "the solution overflows. Check the size of the data, or choose other units.");
    }
    return new Solved(unknowns, solved.kind(), solved.iterations(), solved.residual());
  }

  /**
   * Adds the constant that makes the residual orthogonal to 1. The fluxes then balance to rounding,
   * however early the iteration stopped. Where little holds the level, that constant could exceed
   * the tolerance, and is then left out.
   */
  private double[] balanced(double[] x, double[] b, SetUp kept, double tolerance) {
    double[] one = operator.space().constant();
    BlockSparseMatrix a = operator.matrix();
    // For a symmetric matrix 1 . A x is A 1 . x, which needs no product with the matrix.
    double imbalance =
        a.isSymmetric()
            ? Vectors.dot(one, b) - Vectors.dot(kept.ofOne, x)
            : Vectors.dot(one, a.residual(b, x, run.workers()));
    double shift = imbalance / Vectors.dot(one, kept.ofOne);
    if (Math.abs(shift) < tolerance * Vectors.largest(x)) {
      Vectors.add(x, shift, one);
    }
    return x;
  }

  /**
   * A solution as a result. A given penalty that is far too low gets a warning, and one that is a
   * little too low a note.
   */
  public SolveResult checked(Solution solution, Solved solved) {
    SolveResult result = new SolveResult(solution, solved, Optional.empty(), List.of(), List.of());
    double stable = greatest(operator.stableGamma());
    double gamma = operator.method().penalty().orElse(stable);
    if (!(gamma < stable)) {
      return result;
    }
    String text =
        "method.penalty = "
            + Text.number(gamma)
            + " is below "
            + Text.number(stable, 3)
            + ", the least that is sure to be stable on this mesh.";
    return gamma < USUALLY_STABLE * stable
        ? result.plus(
            List.of(
                WarningCode.LOW_PENALTY.warning(
                    text + " The result may be wrong: raise it, or use \"auto\".")),
            List.of())
        : result.plus(
            List.of(), List.of("Note: " + text + " It is probably enough; \"auto\" always is."));
  }

  /** This rank's rows of a vector. */
  private double[] owned(double[] all) {
    Ranks.Share owned = operator.matrix().owned();
    int n = operator.space().size();
    return owned.size() * n == all.length
        ? all
        : Arrays.copyOfRange(all, owned.first() * n, owned.end() * n);
  }

  private double greatest(double own) {
    return Collections.max(run.ranks().gather(own));
  }
}
