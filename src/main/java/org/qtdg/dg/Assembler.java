package org.qtdg.dg;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.qtdg.base.Progress;
import org.qtdg.base.Ranks;
import org.qtdg.base.Workers;
import org.qtdg.linalg.batch.Batcher;
import org.qtdg.linalg.batch.MatrixBatch;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Mesh;
import org.qtdg.problem.Problem;
import org.qtdg.space.CellBatch;
import org.qtdg.space.DiscreteSpace;
import org.qtdg.space.LocalBases;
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

  /** The cells in {@code withoutSeries} take the moment constraints. */
  static Load run(
      DiscreteOperator operator,
      DiscreteVelocity velocity,
      boolean withMatrix,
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
              batch -> assembler.addCells(batch, withoutSeries));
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
    Batcher<List<FaceBatch.Sample>> batcher = new Batcher<>(this::addBatch);
    for (Face face : faces) {
      FaceBatch.Sample own =
          FaceBatch.Sample.of(problem, face, problem.rules().of(face, load.velocity().degree()));
      long entries = 2L * space.monomials().size() * own.rule().size();
      FaceBatch.Sample twin = face.isBoundary() ? own : own.twin(problem);
      if (own.boundary() == null) {
        // The side whose cell comes later goes first, since a symmetric matrix keeps only its
        // block.
        List<FaceBatch.Sample> pair =
            face.cell() < face.neighbour() ? List.of(twin, own) : List.of(own, twin);
        batcher.add(pair, List.of(pair.get(0).kind(problem), pair.get(1).kind(problem)), entries);
      } else {
        batcher.add(List.of(own), own.kind(problem), entries);
        // An interface that is held at a value bounds both its cells.
        if (!face.isBoundary()) {
          batcher.add(List.of(twin), twin.kind(problem), entries);
        }
      }
    }
    batcher.finish();
  }

  /**
   * Assembles a batch of faces. Each is a list of its sides: one if it has a boundary condition,
   * and otherwise two.
   */
  private void addBatch(List<List<FaceBatch.Sample>> faces) {
    int count = faces.get(0).size();
    FaceBatch[] sides = new FaceBatch[count];
    MatrixBatch[] traces = new MatrixBatch[count];
    MatrixBatch[] particular = new MatrixBatch[count];
    for (int s = 0; s < count; s++) {
      sides[s] =
          FaceBatch.of(
              FaceBatch.onSide(faces, s),
              load.velocity(),
              space.frames(),
              operator.traceConstants());
      MatrixBatch monomials = sides[s].traceOf(space.monomials());
      traces[s] = space.functions(sides[s].cells()).times(monomials);
      particular[s] =
          MatrixBatch.ofCells(load.particular(), sides[s].cells(), space.monomials().size())
              .times(monomials);
    }
    for (int s = 0; s < count; s++) {
      int other = count - 1 - s;
      NumericalFlux flux = sides[s].flux(sides[other], problem, operator.method());
      FaceTerms terms = new FaceTerms(traces[s], sides[s].side(), flux, operator.method().scheme());
      terms
          .rightHandSide(particular[s], particular[other])
          .addToCells(load.vector(), sides[s].cells());
      if (withMatrix) {
        operator.addFaces(sides[s], flux, terms);
        if (count == 2) {
          operator.addCoupling(
              sides[s].cells(),
              sides[other].cells(),
              s == 0,
              flux,
              () -> terms.otherBlock(traces[other]));
        }
      }
    }
  }
}
