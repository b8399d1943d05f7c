package org.qtdg.solve;

import java.util.List;
import org.qtdg.base.Warning;
import org.qtdg.linalg.LinearSystem;
import org.qtdg.linalg.Solved;

/** Solves a system of which each rank has assembled its own rows. */
public interface DistributedSolver {
  /**
   * The answer holds the unknowns of this rank's cells and their neighbours, in the order of the
   * cells.
   */
  Solved solve(LinearSystem system);

  /** Returns the warnings of the last solve. */
  List<Warning> warnings();
}
