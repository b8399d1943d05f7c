package org.qtdg.dg;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.qtdg.base.Progress;
import org.qtdg.base.Ranks;
import org.qtdg.base.Workers;
import org.qtdg.linalg.batch.Batcher;
import org.qtdg.linalg.batch.MatrixBatch;
import org.qtdg.linalg.dense.Workspace;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Mesh;
import org.qtdg.model.Term;
import org.qtdg.problem.Problem;
import org.qtdg.space.CellBatch;
import org.qtdg.space.DiscreteSpace;
import org.qtdg.space.FrameTable;
import org.qtdg.space.LocalBases;
import org.qtdg.space.SpaceKind;
import org.qtdg.velocity.DiscreteVelocity;

/**
 * Assembles a load, and with the first load also the space and the matrix. The cells come first,
 * since a face needs the bases and the trace constants of both its cells.
 */
final class Assembler {
  /** The share of the time that the cells take, for the progress bar. */
  private static final double CELLS = 0.5;

  private final DiscreteOperator operator;
  private final DiscreteSpace space;
  private final Load load;
  private final Problem problem;
  private final Ranks.Share owned;
  private final boolean withMatrix;

  private Assembler(DiscreteOperator operator, DiscreteVelocity velocity, boolean withMatrix) {
    this.operator = operator;
    this.withMatrix = withMatrix;
    space = operator.space();
    load = Load.zero(velocity, space);
    problem = velocity.problem();
    owned = operator.matrix().owned();
  }

  /**
   * The cells in {@code withoutSeries} take the moment constraints.
   *
   * @param frames those that the cells have already, or null
   */
  static Load run(
      DiscreteOperator operator,
      DiscreteVelocity velocity,
      boolean withMatrix,
      @Nullable FrameTable frames,
      Set<Integer> withoutSeries,
      Workers workers,
      Progress progress) {
    Assembler assembler = new Assembler(operator, velocity, withMatrix);
    Mesh mesh = velocity.problem().mesh();
    int m = operator.space().monomials().size();
    // Every rank forms the same batches, so that two ranks build the same basis for a cell.
    int run = Batcher.isWorthwhile((long) m * m) ? 2 * Batcher.LANES : Math.max(1, 8000 / (m * m));
    int[] runs =
        Arrays.stream(assembler.owned.withNeighbours(operator.layout().graph()))
            .filter(cell -> withMatrix || assembler.hasSource(cell))
            .map(cell -> cell / run)
            .distinct()
            .toArray();
    workers.forEach(
        runs.length,
        k -> {
          CellBatch.forEach(
              velocity,
              runs[k] * run,
              Math.min(mesh.cells().size(), (runs[k] + 1) * run),
              batch ->
                  Workspace.run(
                      () ->
                          assembler.addCells(
                              frames == null ? batch : batch.in(frames), withoutSeries)));
          progress.report(CELLS * k / runs.length);
        });
    FaceSchedule.run(
        mesh,
        assembler.owned,
        run,
        workers,
        done -> progress.report(CELLS + (1 - CELLS) * done),
        assembler::addFaces);
    return assembler.load;
  }

  private boolean hasSource(int cell) {
    return !problem.material(cell).lacks(Term.SOURCE) || !problem.points().in(cell).isEmpty();
  }

  /**
   * Whether a face can add to a load: by its data, or by a source or particular solution beside it.
   */
  private boolean isLoaded(Face face) {
    return face.isOutline()
        || problem.joint(face) != null
        || loadsItsFaces(face.cell())
        || loadsItsFaces(face.neighbour());
  }

  private boolean loadsItsFaces(int cell) {
    return problem.isHeld(cell)
        || (operator.method().space() == SpaceKind.POLYNOMIAL
            ? !problem.points().in(cell).isEmpty()
            : hasSource(cell));
  }

  private void addCells(CellBatch batch, Set<Integer> withoutSeries) {
    int[] cells = batch.cells();
    LocalBases local = operator.builder().build(batch, withoutSeries);
    CellTerms terms =
        new CellTerms(batch, local, withMatrix ? local.functions() : space.functions(cells));
    if (withMatrix) {
      space.add(batch, local);
      operator.addCells(terms);
    }
    MatrixBatch sources = terms.sources(space.monomials());
    local.particular().addToCells(load.particular(), cells);
    terms.rightHandSide(sources).addToCells(load.vector(), cells);
    terms
        .absorbed(local.particular())
        .plus(-1, sources.columns(0, 1))
        .addToCells(load.absorbed(), cells);
  }

  private void addFaces(List<Face> faces) {
    FaceBatcher batcher =
        new FaceBatcher(
            load.velocity(),
            space,
            operator.traceConstants(),
            sides -> Workspace.run(() -> addBatch(sides)));
    for (Face face : faces) {
      if (withMatrix || isLoaded(face)) {
        batcher.add(face);
      }
    }
    batcher.finish();
  }

  /** Assembles a batch of faces, given its one or two sides. */
  private void addBatch(List<FaceBatch> sides) {
    int count = sides.size();
    MatrixBatch[] traces = new MatrixBatch[count];
    MatrixBatch[] particular = new MatrixBatch[count];
    for (int s = 0; s < count; s++) {

      MatrixBatch monomials = sides.get(s).traceOf(space.monomials());
      traces[s] = space.functions(sides.get(s).cells()).times(monomials);
      particular[s] =
          MatrixBatch.ofCells(load.particular(), sides.get(s).cells(), space.monomials().size())
              .times(monomials);
    }
    for (int s = 0; s < count; s++) {
      int other = count - 1 - s;
      NumericalFlux flux = sides.get(s).flux(sides.get(other), problem, operator.method());
      FaceTerms terms =
          new FaceTerms(traces[s], sides.get(s).rule(), flux, operator.method().scheme());
      terms
          .rightHandSide(particular[s], particular[other])
          .addToCells(load.vector(), sides.get(s).cells());
      if (withMatrix) {
        operator.addFaces(sides.get(s), flux, terms);
        if (count == 2) {
          operator.addCoupling(
              sides.get(s).cells(),
              sides.get(other).cells(),
              s == 0,
              flux,
              () -> terms.otherBlock(traces[other]));
        }
      }
    }
  }
}
