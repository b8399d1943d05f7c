package org.qtdg.cluster;

import com.sun.jna.Pointer;
import com.sun.jna.ptr.DoubleByReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.qtdg.base.Ranks;
import org.qtdg.linalg.LinearSystem;
import org.qtdg.linalg.Matrix;
import org.qtdg.linalg.Prolongation;

/** This rank's rows of the matrix, right-hand side and prolongation, as PETSc objects. */
final class PetscSystem implements AutoCloseable {
  private static final int DETERMINE = -1;
  private static final int INSERT = 1;
  private static final int FINAL = 0;
  private static final int NORM_2 = 1;

  private final Petsc petsc;
  private final GlobalNumbering numbering;
  private final List<Pointer> vectors = new ArrayList<>();
  final Pointer matrix;
  final Pointer prolongation;
  final Pointer rightHandSide;

  PetscSystem(Petsc petsc, LinearSystem system, GlobalNumbering numbering) {
    this.petsc = petsc;
    this.numbering = numbering;
    int b = numbering.blockSize;
    Ranks.Share owned = numbering.owned;
    Prolongation coarse = system.guidance().orElseThrow().coarse();
    matrix =
        matrix(
            new Ranks.Share(owned.first() * b, owned.end() * b),
            i -> numbering.unknowns(system.matrix().columns()[i]),
            system.matrix().rows());
    prolongation = matrix(numbering.coarse, i -> coarse.columns()[i], coarse.rows());
    rightHandSide = vector();
    int[] own = numbering.unknowns(IntStream.range(owned.first(), owned.end()).toArray());
    petsc.call("VecSetValues", rightHandSide, own.length, own, system.rightHandSide(), INSERT);
    petsc.call("VecAssemblyBegin", rightHandSide);
    petsc.call("VecAssemblyEnd", rightHandSide);
  }

  /**
   * Builds an AIJ matrix, which every preconditioner accepts. This rank owns the columns in {@code
   * diagonal}.
   */
  private Pointer matrix(Ranks.Share diagonal, IntFunction<int[]> columns, Matrix[] rows) {
    int b = numbering.blockSize;
    Ranks.Share owned = numbering.owned;
    int[] inside = new int[owned.size() * b];
    int[] outside = new int[inside.length];
    for (int i = owned.first(); i < owned.end(); i++) {
      int[] used = columns.apply(i);
      int near = (int) Arrays.stream(used).filter(diagonal::holds).count();
      int row = (numbering.position[i] - owned.first()) * b;
      Arrays.fill(inside, row, row + b, near);
      Arrays.fill(outside, row, row + b, used.length - near);
    }
    Pointer created =
        petsc.create(
            "MatCreateAIJ",
            petsc.world,
            inside.length,
            diagonal.size(),
            DETERMINE,
            DETERMINE,
            0,
            inside,
            0,
            outside);
    for (int i = owned.first(); i < owned.end(); i++) {
      petsc.call(
          "MatSetValues",
          created,
          b,
          numbering.unknowns(i),
          rows[i].columns,
          columns.apply(i),
          rows[i].copy().data,
          INSERT);
    }
    petsc.call("MatAssemblyBegin", created, FINAL);
    petsc.call("MatAssemblyEnd", created, FINAL);
    return created;
  }

  /** A new vector of zeros. */
  Pointer vector() {
    vectors.add(
        petsc.create(
            "VecCreateMPI", petsc.world, numbering.owned.size() * numbering.blockSize, DETERMINE));
    return vectors.get(vectors.size() - 1);
  }

  double norm(Pointer vector) {
    DoubleByReference norm = new DoubleByReference();
    petsc.call("VecNorm", vector, NORM_2, norm);
    return norm.getValue();
  }

  /** The unknowns of these cells, whoever owns them, one cell after another. */
  double[] fetch(Pointer vector, int[] cells) {
    int[] wanted = numbering.unknowns(cells);
    Pointer self = petsc.create("MPI_Comm_split", petsc.world, numbering.owned.first(), 0);
    Pointer indices = petsc.create("ISCreateGeneral", self, wanted.length, wanted, 0);
    Pointer local = petsc.create("VecCreateSeq", self, wanted.length);
    vectors.add(local);
    Pointer scatter = petsc.create("VecScatterCreate", vector, indices, local, Pointer.NULL);
    petsc.call("VecScatterBegin", scatter, vector, local, INSERT, 0);
    petsc.call("VecScatterEnd", scatter, vector, local, INSERT, 0);
    double[] values = new double[wanted.length];
    petsc.call(
        "VecGetValues", local, wanted.length, IntStream.range(0, wanted.length).toArray(), values);
    petsc.destroy("VecScatter", scatter);
    petsc.destroy("IS", indices);
    return values;
  }

  @Override
  public void close() {
    vectors.forEach(vector -> petsc.destroy("Vec", vector));
    petsc.destroy("Mat", matrix);
    petsc.destroy("Mat", prolongation);
  }
}
