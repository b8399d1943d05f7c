package org.qtdg.space;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.qtdg.base.Workers;
import org.qtdg.expr.Monomials;
import org.qtdg.field.Input;
import org.qtdg.geometry.Quadrature;
import org.qtdg.linalg.Matrix;
import org.qtdg.linalg.Vectors;
import org.qtdg.linalg.batch.Batcher;
import org.qtdg.linalg.batch.MatrixBatch;
import org.qtdg.linalg.batch.PackedBatch;
import org.qtdg.mesh.Mesh;
import org.qtdg.polynomial.MonomialTable;

/**
 * The bases of the cells that one process knows. An assembly fills it in, and nothing changes it
 * after that. Vectors of unknowns hold {@link #size} numbers for each cell of the mesh, and vectors
 * of polynomials one number for each monomial of each cell.
 */
public final class DiscreteSpace {
  private record Bases(int[] cells, PackedBatch functions) {}

  private final Monomials monomials;
  private final int size;
  private final FrameTable frames;
  private final @Nullable Bases[] batchOf;
  private final int[] laneOf;
  private final double[] constant;
  private final Set<Integer> withoutSeries = ConcurrentHashMap.newKeySet();

  /** With no basis yet, for so many cells with so many unknowns each. */
  public DiscreteSpace(int cells, Monomials monomials, int size) {
    this.monomials = monomials;
    this.size = size;
    frames = new FrameTable(cells, monomials.dimension());
    batchOf = new Bases[cells];
    laneOf = new int[cells];
    constant = new double[cells * size];
  }

  /** Keeps the bases of a batch. Different batches may be added on different threads. */
  public void add(CellBatch batch, LocalBases spaces) {
    Bases bases = new Bases(batch.cells(), new PackedBatch(spaces.functions()));
    for (int lane = 0; lane < batch.lanes(); lane++) {
      batchOf[bases.cells[lane]] = bases;
      laneOf[bases.cells[lane]] = lane;
      frames.set(bases.cells[lane], batch.frames().each()[lane]);
    }
    spaces
        .forms()
        .mass()
        .row(0)
        .timesTransposed(spaces.functions())
        .addToCells(constant, bases.cells);
    Arrays.stream(spaces.withoutSeries()).forEach(withoutSeries::add);
  }

  public Monomials monomials() {
    return monomials;
  }

  /** The number of unknowns in a cell. */
  public int size() {
    return size;
  }

  public FrameTable frames() {
    return frames;
  }

  /** The unknowns of the projection of 1, which are also the means of the basis functions. */
  public double[] constant() {
    return constant;
  }

  /** The cells that took the moment constraints, since their data have no Taylor series. */
  public Set<Integer> withoutSeries() {
    return withoutSeries;
  }

  /** The bases of some cells, as in {@link LocalBases#functions}. */
  public MatrixBatch functions(int[] cells) {
    PackedBatch[] sources = new PackedBatch[cells.length];
    int[] lanes = new int[cells.length];
    for (int k = 0; k < cells.length; k++) {
      sources[k] = requireNonNull(batchOf[cells[k]]).functions;
      lanes[k] = laneOf[cells[k]];
    }
    return PackedBatch.gather(sources, lanes);
  }

  /** The basis functions of some cells at interleaved points, with a row for each function. */
  public MatrixBatch values(int[] cells, double[][] x) {
    return functions(cells).times(MonomialTable.values(monomials, frames.of(cells).toLocal(x)));
  }

  /** Adds the function with these unknowns to a vector of polynomials. */
  public void addTo(double[] polynomials, double[] unknowns, Workers workers) {
    forEachBatch(
        workers,
        bases ->
            MatrixBatch.ofCells(unknowns, bases.cells, size)
                .times(functions(bases.cells))
                .addToCells(polynomials, bases.cells));
  }

  /** The unknowns of the L2 projection of a function. */
  public double[] project(Input u, Mesh mesh, Workers workers) {
    double[] unknowns = new double[constant.length];
    forEachBatch(
        workers,
        bases -> {
          MatrixBatch means =
              MatrixBatch.of(bases.cells.length, lane -> means(u, mesh, bases.cells[lane]));
          means.timesTransposed(functions(bases.cells)).addToCells(unknowns, bases.cells);
        });
    return unknowns;
  }

  /** The mean of u times each monomial in a cell. */
  private Matrix means(Input u, Mesh mesh, int cell) {
    Quadrature rule = mesh.quadrature(mesh.cell(cell), monomials.degree());
    MatrixBatch table =
        MonomialTable.values(monomials, MatrixBatch.ofRows(1, frames.get(cell).toLocal(rule.x())));
    Matrix means = new Matrix(1, monomials.size());
    table
        .lane(0)
        .multiplyAdd(
            1 / rule.measure(),
            Vectors.product(rule.weights(), u.values(cell, rule.x())),
            0,
            means.data,
            0);
    return means;
  }

  private void forEachBatch(Workers workers, Consumer<Bases> action) {
    workers.forRanges(
        batchOf.length,
        Batcher.LANES,
        (from, to) -> {
          for (int cell = from; cell < to; cell++) {
            Bases bases = batchOf[cell];
            if (bases != null && laneOf[cell] == 0) {
              action.accept(bases);
            }
          }
        });
  }
}
