package org.qtdg.dg;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.DoubleAccumulator;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.qtdg.base.Progress;
import org.qtdg.base.Ranks;
import org.qtdg.base.Workers;
import org.qtdg.expr.Monomials;
import org.qtdg.linalg.BlockSparseMatrix;
import org.qtdg.linalg.Layout;
import org.qtdg.linalg.LinearSystem;
import org.qtdg.linalg.Matrix;
import org.qtdg.linalg.Prolongation;
import org.qtdg.linalg.Vectors;
import org.qtdg.linalg.batch.MatrixBatch;
import org.qtdg.mesh.HatFunctions;
import org.qtdg.mesh.Mesh;
import org.qtdg.model.Term;
import org.qtdg.problem.InterfaceCondition;
import org.qtdg.problem.Problem;
import org.qtdg.space.BasisBuilder;
import org.qtdg.space.DiscreteSpace;
import org.qtdg.space.HatPolynomials;
import org.qtdg.velocity.DiscreteVelocity;

/**
 * The left-hand side of a linear problem: its space and its matrix, with what a preconditioner
 * needs. It is assembled once, together with a first load, and then serves any number of further
 * loads.
 */
public final class DiscreteOperator {
  /** An operator with the load of the problem that it was assembled for. */
  public record Assembly(DiscreteOperator operator, Load load) {}

  private final Method method;
  private final Layout layout;
  private final BasisBuilder builder;
  private final DiscreteSpace space;
  private final BlockSparseMatrix matrix;
  private final double[] traceConstants;

  /** The integral of sigma times each basis function. It is empty if all are 0. */
  private double[] sinks = {};

  /** For each cell, whether a reaction or a condition there holds the level of u. */
  private final boolean[] anchored;

  private final float[] anisotropy;
  private final @Nullable HatFunctions hats;
  private final Matrix[] projectedHats;
  private final float[][] upwind;
  private final DoubleAccumulator stableGamma;

  private DiscreteOperator(
      Problem problem,
      Method method,
      Layout layout,
      @Nullable HatFunctions hats,
      Ranks.Share owned,
      Workers workers) {
    this.method = method;
    this.layout = layout;
    int cells = layout.graph().length;
    int n = layout.blockSize();
    builder =
        new BasisBuilder(problem.mesh(), method.space(), method.degree(), method.addsConstant());
    space = new DiscreteSpace(cells, builder.monomials(), n);
    matrix = new BlockSparseMatrix(n, layout.graph(), owned, isSymmetric(problem, method), workers);
    traceConstants = new double[cells];

    anchored = new boolean[cells];
    anisotropy = new float[cells];
    this.hats = hats;
    stableGamma = new DoubleAccumulator(Math::max, 0);
    projectedHats = new Matrix[cells];
    upwind = new float[cells][];
  }

  private DiscreteOperator(DiscreteOperator other, BlockSparseMatrix matrix, boolean[] anchored) {
    this.matrix = matrix;
    this.anchored = anchored;
    method = other.method;
    layout = other.layout;
    builder = other.builder;
    space = other.space;
    traceConstants = other.traceConstants;
    sinks = other.sinks;
    anisotropy = other.anisotropy;
    hats = other.hats;
    projectedHats = other.projectedHats;
    upwind = other.upwind;
    stableGamma = other.stableGamma;
  }

  /**
   * Assembles the rows of this rank.
   *
   * @param guided whether to gather the {@link #guidance} for an iterative solver
   * @param withoutSeries the cells that must take the moment constraints
   */
  public static Assembly assemble(
      DiscreteVelocity velocity,
      Method method,
      Layout layout,
      boolean guided,
      Set<Integer> withoutSeries,
      Ranks ranks,
      Workers workers,
      Progress progress) {
    DiscreteOperator operator =
        new DiscreteOperator(
            velocity.problem(),
            method,
            layout,
            guided ? new HatFunctions(velocity.problem().mesh()) : null,
            ranks.share(layout.graph().length),
            workers);
    Load load = Assembler.run(operator, velocity, true, null, withoutSeries, workers, progress);
    ranks
        .gather(new HashSet<>(operator.space.withoutSeries()))
        .forEach(operator.space.withoutSeries()::addAll);
    return new Assembly(operator, load);
  }

  /**
   * The load of a problem that differs only in its sources and in the data of its conditions. No
   * matrix is assembled.
   */
  public Load load(DiscreteVelocity velocity, Workers workers, Progress progress) {
    return Assembler.run(
        this, velocity, false, space.frames(), space.withoutSeries(), workers, progress);
  }

  /**
   * Assembles another problem on the same mesh. The cells keep their frames, so the unknowns of a
   * polynomial space keep their meaning.
   */
  public Assembly reassemble(DiscreteVelocity velocity, Workers workers, Progress progress) {
    DiscreteOperator other =
        new DiscreteOperator(velocity.problem(), method, layout, hats, matrix.owned(), workers);
    return new Assembly(
        other, Assembler.run(other, velocity, true, space.frames(), Set.of(), workers, progress));
  }

  /** This operator plus a multiple of a mass matrix. Only the diagonal blocks are new. */
  public DiscreteOperator plus(double factor, MassMatrix mass, Workers workers) {
    boolean[] held = anchored.clone();
    IntFunction<Matrix> sum =
        cell -> {
          Matrix block = matrix.diagonal(cell).copy();
          mass.addTo(block, factor, cell);
          held[cell] |= mass.trace(cell) > 0;
          return block;
        };
    return new DiscreteOperator(this, matrix.withDiagonal(sum, workers), held);
  }

  /** The pattern of the matrix: one block for each cell, and for each pair of neighbours. */
  public static Layout layout(Mesh mesh, Method method) {
    return new Layout(mesh.adjacency(), mesh.centres(), method.size(mesh.dimension()));
  }

  public static boolean isSymmetric(Problem problem, Method method) {
    return method.scheme() == Scheme.SIPG
        && !problem.hasVelocity()
        && !problem.hasInterface(InterfaceCondition::dependsOnLevel);
  }

  /** The memory of the matrix, the bases and a load, in bytes. */
  public static double bytes(Layout layout, Problem problem, Method method) {
    int monomials = Monomials.count(layout.centres().length, method.degree());
    // Beside its basis a cell has a particular solution, three vectors, a frame and its hats.
    double numbers = (layout.blockSize() + 1.0) * monomials + 3 * layout.blockSize();
    return BlockSparseMatrix.bytes(layout, isSymmetric(problem, method))
        + layout.graph().length * (8 * numbers + 400);
  }

  void addCells(CellTerms terms) {
    int[] cells = terms.batch().cells();
    MatrixBatch energy = terms.energy();
    addBlocks(energy.plus(1, terms.transport()), cells, cells);
    MatrixBatch absorbed = terms.absorbed(terms.basis());
    if (!absorbed.isZero()) {
      absorbed.addToCells(sinks(), cells);
    }
    double[] constants = terms.traceConstants(energy);
    double[] ratios = terms.anisotropy();
    MatrixBatch projected =
        hats == null ? null : HatPolynomials.project(hats, terms.batch(), terms.spaces());
    boolean reacts = !terms.batch().problem().material(cells[0]).lacks(Term.REACTION);
    for (int lane = 0; lane < cells.length; lane++) {
      traceConstants[cells[lane]] = constants[lane];
      anchored[cells[lane]] = reacts;
      anisotropy[cells[lane]] = (float) ratios[lane];
      if (projected != null) {
        projectedHats[cells[lane]] = projected.lane(lane).copy();
        upwind[cells[lane]] = new float[layout.graph()[cells[lane]].length];
      }
    }
  }

  private synchronized double[] sinks() {
    if (sinks.length == 0) {
      sinks = new double[space.constant().length];
    }
    return sinks;
  }

  /** Adds the terms of some faces in their own cells' functions. */
  void addFaces(FaceBatch faces, NumericalFlux flux, FaceTerms terms) {
    int[] cells = faces.cells();
    addBlocks(terms.ownBlock(matrix.isSymmetric()), cells, cells);
    stableGamma.accumulate(flux.stableGamma());
    boolean hasLaw = faces.faces().get(0).boundary() != null;
    for (int lane = 0; hasLaw && lane < cells.length; lane++) {
      anchored[cells[lane]] |=
          faces.faces().get(lane).face().isBoundary()
              && flux.fixesConstant(faces.side(), lane, cells.length);
    }
  }

  /**
   * Adds the face blocks that couple cells to their neighbours. A symmetric matrix needs them only
   * from the {@code later} cells, or from a cell that is its own neighbour.
   */
  void addCoupling(
      int[] cells,
      int[] neighbours,
      boolean later,
      NumericalFlux flux,
      Supplier<MatrixBatch> block) {
    boolean ownNeighbour = false;
    for (int lane = 0; lane < cells.length; lane++) {
      ownNeighbour |= cells[lane] == neighbours[lane];
      if (hats != null) {
        upwind[cells[lane]][Arrays.binarySearch(layout.graph()[cells[lane]], neighbours[lane])] +=
            (float) flux.upwindShare(lane, cells.length);
      }
    }
    if (later || !matrix.isSymmetric() || ownNeighbour) {
      addBlocks(block.get(), cells, neighbours);
    }
  }

  void addBlocks(MatrixBatch blocks, int[] rows, int[] columns) {
    MatrixBatch transposed = blocks.transposed();
    for (int lane = 0; lane < rows.length; lane++) {
      int i = rows[lane];
      int j = columns[lane];
      if ((matrix.owned().holds(i) || matrix.owned().holds(j))
          && (j <= i || !matrix.isSymmetric())) {
        if (i == j && matrix.isSymmetric()) {
          Matrix target = matrix.triangle(i);
          blocks.addTriangleTo(lane, target.data, target.offset);
        } else {
          Matrix target = matrix.stored(i, j);
          (j <= i ? blocks : transposed).addTo(lane, target.data, target.offset);
        }
      }
    }
  }

  public Method method() {
    return method;
  }

  public Layout layout() {
    return layout;
  }

  public DiscreteSpace space() {
    return space;
  }

  public BlockSparseMatrix matrix() {
    return matrix;
  }

  BasisBuilder builder() {
    return builder;
  }

  double[] traceConstants() {
    return traceConstants;
  }

  /** Whether a reaction or a condition holds the level of u in a cell. */
  public boolean isAnchored(int cell) {
    return anchored[cell];
  }

  /**
   * How many times better a cell conducts in one direction than in another, by its shape or its K.
   */
  public double anisotropy(int cell) {
    return anisotropy[cell];
  }

  /** With a given penalty, the least that is sure to be stable on this rank's faces. */
  public double stableGamma() {
    return stableGamma.get();
  }

  /**
   * The flow order and the coarse space, if they were asked for. A block of the latter lacks its
   * last rows if they are zero.
   */
  public Optional<LinearSystem.Guidance> guidance() {
    return Optional.ofNullable(hats)
        .map(
            h ->
                new LinearSystem.Guidance(
                    upwind, new Prolongation(h.numbers(), projectedHats, h.count())));
  }

  /** A copy of the system as a solver of the API takes it, with this right-hand side. */
  public LinearSystem system(double[] b) {
    return new LinearSystem(
        matrix.toBlockMatrix(),
        b,
        layout,
        guidance()
            .map(
                given -> {
                  Matrix[] whole = new Matrix[projectedHats.length];
                  for (int i = matrix.owned().first(); i < matrix.owned().end(); i++) {
                    whole[i] = new Matrix(space.size(), projectedHats[i].columns);
                    whole[i].rows(0, projectedHats[i].rows).assign(projectedHats[i]);
                  }
                  return new LinearSystem.Guidance(
                      upwind,
                      new Prolongation(given.coarse().columns(), whole, given.coarse().size()));
                }));
  }

  /**
   * Where only fluxes are given, this makes the matrix regular: it draws the mean of the first cell
   * towards a level, about as strongly as its neighbours do. It must come before any solve.
   *
   * @return what a level of 1 adds to a right-hand side
   */
  public double[] anchor() {
    int n = space.size();
    double[] pull = new double[space.constant().length];
    if (matrix.owned().holds(0)) {
      Matrix block = matrix.diagonal(0).copy();
      Vectors.add(pull, 0, block.trace() / n, space.constant(), 0, n);
      for (int i = 0; i < n; i++) {
        Vectors.add(block.data, block.row(i), pull[i], space.constant(), 0, n);
      }
      matrix.set(0, 0, block);
    }
    return pull;
  }

  /** The function that has these unknowns beside the particular solution of a load. */
  public Solution solution(Load load, double[] unknowns, Workers workers) {
    double[] polynomials = load.particular().clone();
    space.addTo(polynomials, unknowns, workers);
    double[] absorbed = load.absorbed().clone();
    int n = space.size();
    for (int cell = 0; cell < sinks.length / n; cell++) {
      absorbed[cell] += Vectors.dot(sinks, cell * n, unknowns, cell * n, n);
    }
    return new Solution(
        load.velocity(),
        method,
        matrix.owned(),
        space.withoutSeries(),
        space.frames(),
        polynomials,
        absorbed,
        traceConstants);
  }
}
