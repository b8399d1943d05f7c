package org.qtdg.dg;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.qtdg.base.Progress;
import org.qtdg.base.Ranks;
import org.qtdg.base.Workers;
import org.qtdg.expr.Monomials;
import org.qtdg.linalg.Blocks;
import org.qtdg.linalg.Equations;
import org.qtdg.linalg.Layout;
import org.qtdg.linalg.LinearSystem;
import org.qtdg.linalg.Matrix;
import org.qtdg.linalg.Prolongation;
import org.qtdg.linalg.Vectors;
import org.qtdg.linalg.dense.Recycler;
import org.qtdg.linalg.dense.Slabs;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.HatFunctions;
import org.qtdg.mesh.Mesh;
import org.qtdg.model.Term;
import org.qtdg.problem.InterfaceCondition;
import org.qtdg.problem.Problem;
import org.qtdg.space.CellData;
import org.qtdg.space.LocalBasis;
import org.qtdg.space.LocalSpaces;
import org.qtdg.velocity.DiscreteVelocity;

/** Builds the bases and the block rows, in {@link Waves}. */
public final class Assembler {
  /** What a solver wants. */
  public enum Product {
    ROWS,
    /** With the {@link LinearSystem.Guidance}. */
    GUIDED_ROWS,
    /** With that too, and the blocks apart. */
    FOR_SWEEPS
  }

  private final DiscreteVelocity velocity;
  private final Problem problem;
  private final Mesh mesh;
  private final Method method;
  private final Hints hints;
  private final LocalSpaces spaces;
  private final Layout layout;
  private final Ranks ranks;
  private final Ranks.Share owned;
  private final int[][] graph;
  private final int n;

  private final @Nullable CellTerms[] terms;
  private final LocalBasis[] bases;
  private final boolean[] anchored;
  private final double[][] means;
  private final double[][] sinks;
  private final double[] traceConstants;
  private final Penalty penalty;

  private final Slabs slabs = new Slabs();
  private final Slabs blockSlabs = new Slabs();
  private final Recycler recycler = new Recycler();
  private final @Nullable Traces[] traces;

  /** The unknowns to start from; none if there are none, or no iteration. */
  private final double[] start;

  private final Blocks matrix;
  private final double[] rightHandSide;
  private final double[] stableGammas;

  private final @Nullable HatFunctions hats;
  private final Matrix[] coarse;

  /** For each block, how far its column's cell is upwind of its row's. */
  private final float[][] inflow;

  private Assembler(
      DiscreteVelocity velocity,
      Method method,
      Hints hints,
      Layout layout,
      Ranks ranks,
      Product product) {
    this.velocity = velocity;
    problem = velocity.problem();
    this.method = method;
    this.hints = hints;
    this.layout = layout;
    this.ranks = ranks;
    graph = layout.graph();
    owned = ranks.share(graph.length);
    mesh = problem.mesh();
    spaces =
        new LocalSpaces(
            problem, method.space(), method.degree(), method.addsConstant(), hints.withoutSeries());
    n = method.size(mesh.dimension());
    int cells = graph.length;
    terms = new CellTerms[cells];
    traces = new Traces[cells];
    start = new double[product == Product.FOR_SWEEPS && hints.start().isPresent() ? cells * n : 0];
    bases = new LocalBasis[cells];
    anchored = new boolean[cells];
    means = new double[cells][];
    sinks = new double[cells][];
    traceConstants = new double[cells];
    penalty = new Penalty(mesh, method, traceConstants);
    matrix =
        new Blocks(
            n,
            graph,
            product != Product.FOR_SWEEPS
                ? Blocks.Storage.ROWS
                : isSymmetric() ? Blocks.Storage.HALF : Blocks.Storage.APART);
    rightHandSide = new double[owned.size() * n];
    stableGammas = new double[cells];
    hats = product != Product.ROWS ? new HatFunctions(mesh) : null;
    coarse = new Matrix[cells];
    inflow = new float[cells][];
  }

  private boolean isSymmetric() {
    return method.scheme() == Scheme.SIPG
        && !problem.hasVelocity()
        && !problem.hasJoint(InterfaceCondition::partitions);
  }

  /** The pattern of the matrix: one block for each cell, and for each pair of neighbours. */
  public static Layout layout(Mesh mesh, Method method) {
    return new Layout(mesh.adjacency(), mesh.centres(), method.size(mesh.dimension()));
  }

  /** This rank's rows of the system. */
  public static Discretisation assemble(
      DiscreteVelocity velocity,
      Method method,
      Hints hints,
      Layout layout,
      Ranks ranks,
      Product product,
      Workers workers,
      Progress progress) {
    return new Assembler(velocity, method, hints, layout, ranks, product).run(workers, progress);
  }

  /** The memory of the matrix and the bases. */
  public static double bytes(Layout layout, Method method) {
    double basis =
        (layout.blockSize() + 1.0)
            * (Monomials.count(layout.centres().length, method.degree()) + 2);
    return 8 * layout.entries() + layout.graph().length * (8 * basis + 400);
  }

  private Discretisation run(Workers workers, Progress progress) {
    new Waves(graph, owned, n, workers).run(this::buildCell, this::buildRow, this::drop, progress);
    matrix.close();
    Optional<LinearSystem.Guidance> guidance =
        Optional.ofNullable(hats)
            .map(
                h ->
                    new LinearSystem.Guidance(
                        inflow, new Prolongation(h.numbers(), coarse, h.count())));
    return new Discretisation(
        velocity,
        method,
        owned,
        new Equations(matrix, rightHandSide, layout, guidance, start),
        bases,
        anchored,
        means,
        sinks,
        traceConstants,
        Collections.max(ranks.gather(Vectors.largest(stableGammas))),
        ranks
            .gather(
                spaces.withoutSeries().stream()
                    .filter(owned::holds)
                    .mapToInt(cell -> cell)
                    .toArray())
            .stream()
            .flatMap(some -> Arrays.stream(some).boxed())
            .collect(Collectors.toSet()));
  }

  private void buildCell(int i) {
    CellData cell = CellData.sample(velocity, i);
    Traces own = new Traces(cell, n + 1, recycler);
    Supplier<CellTerms> make = () -> CellTerms.of(i, cell, spaces, hats, slabs, own);
    CellTerms built =
        hints
            .store()
            .map(
                store ->
                    store.get(cell, method, hints.withoutSeries().contains(i), hats != null, make))
            .orElseGet(make);
    Monomials monomials = Monomials.of(mesh.dimension(), method.degree());
    own.complete(cell, built.basis(), monomials);
    traces[i] = own;
    if (built.withoutSeries()) {
      spaces.withoutSeries().add(i);
    }
    if (start.length > 0) {
      double[] u = hints.start().orElseThrow().values(i, cell.volume().x());
      System.arraycopy(built.unknowns(u, cell.volume(), monomials), 0, start, i * n, n);
    }
    if (built.hats() != null) {
      coarse[i] = built.hats();
    }
    terms[i] = built;
    bases[i] = built.basis();
    means[i] = built.means();
    sinks[i] = built.sink();
    traceConstants[i] = built.traceConstant();
  }

  private void buildRow(int i) {
    Traces own = requireNonNull(traces[i]);
    matrix.open(i, blockSlabs::matrix);
    BlockRow row = new BlockRow(i, requireNonNull(terms[i]), own, matrix, method.scheme());
    List<Face> faces = mesh.cell(i).faces();
    anchored[i] = !problem.material(i).lacks(Term.REACTION);
    inflow[i] = new float[graph[i].length];
    for (int k = 0; k < faces.size(); k++) {
      Face face = faces.get(k);
      FaceSide side = own.side(k);
      Traces other = face.isBoundary() ? null : requireNonNull(traces[face.neighbour()]);
      NumericalFlux flux =
          NumericalFlux.of(
              problem, face, side, other == null ? side : other.side(face.twin()), penalty);
      row.addFace(k, face, flux, other == null ? null : other.on(face.twin()));
      if (other == null) {
        anchored[i] |= flux.holdsTheLevel(side);
      } else {
        inflow[i][Arrays.binarySearch(graph[i], face.neighbour())] += (float) flux.upwindShare();
      }
      stableGammas[i] = Math.max(stableGammas[i], flux.stableGamma());
    }
    if (i == 0) {
      hints.anchor().ifPresent(row::anchor);
    }

    System.arraycopy(row.rightHandSide, 0, rightHandSide, (i - owned.first()) * n, n);
  }

  private void drop(int i) {
    recycler.giveBack(requireNonNull(traces[i]).matrix);
    traces[i] = null;
    terms[i] = null;
  }
}
