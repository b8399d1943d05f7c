package org.qtdg.reader;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.qtdg.base.Warning;
import org.qtdg.base.WarningCode;

/** Says which cells and points of a VTK grid do not count: copies, and those that are hidden. */
final class VtkGhosts {
  static final String ARRAY = "vtkGhostType";

  private static final int DUPLICATE_CELL = 1;
  private static final int REFINED_CELL = 8;
  private static final int HIDDEN_CELL = 32;
  private static final int HIDDEN_POINT = 2;

  private final VtkGrid grid;
  private final double[] cellMarks;
  private final double[] pointMarks;

  /** What VTK had before version 6.3: above 0 for a copy. */
  private final double[] levels;

  /** What probes and resampling leave: 0 where they found no value. */
  private final double[] valid;

  VtkGhosts(VtkGrid grid) {
    this.grid = grid;
    cellMarks = VtkGrid.values(grid.cellData(), ARRAY, 1);
    pointMarks = VtkGrid.values(grid.pointData(), ARRAY, 1);
    levels = VtkGrid.values(grid.cellData(), "vtkGhostLevels", 1);
    valid = VtkGrid.values(grid.pointData(), "vtkValidPointMask", 1);
  }

  private static boolean has(double[] marks, int index, int bits) {
    return marks.length > 0 && ((int) marks[index] & bits) != 0;
  }

  /** Whether a cell stands in for one of another piece, or for finer ones. */
  boolean isCopy(int cell) {
    return has(cellMarks, cell, DUPLICATE_CELL | REFINED_CELL) || has(levels, cell, ~0);
  }

  /** Whether a cell is hidden, or has a point that is. */
  boolean isHidden(int cell) {
    return has(cellMarks, cell, HIDDEN_CELL)
        || (pointMarks.length + valid.length > 0
            && Arrays.stream(grid.cells().row(cell)).anyMatch(this::isHiddenPoint));
  }

  boolean isHiddenPoint(int point) {
    return has(pointMarks, point, HIDDEN_POINT) || (valid.length > 0 && valid[point] == 0);
  }

  /**
   * The warnings on what a mesh loses. A copy is no loss if its original is there.
   *
   * @param merged for each point, the one that stands for it
   */
  List<Warning> warnings(int[] merged) {
    IntFunction<List<Integer>> points =
        cell -> Arrays.stream(grid.cells().row(cell)).map(i -> merged[i]).sorted().boxed().toList();
    Set<List<Integer>> orphans = new HashSet<>();
    cells().filter(this::isCopy).mapToObj(points).forEach(orphans::add);
    cells()
        .filter(cell -> !orphans.isEmpty() && !isCopy(cell))
        .mapToObj(points)
        .forEach(orphans::remove);
    long hidden = cells().filter(cell -> !isCopy(cell) && isHidden(cell)).count();
    List<Warning> warnings = new ArrayList<>();
    if (hidden > 0) {
      warnings.add(
          warning(hidden, "hidden", "If they belong to the model, save it without " + ARRAY + "."));
    }
    if (!orphans.isEmpty()) {
      warnings.add(
          warning(
              orphans.size(),
              "ghosts of cells that it lacks",
              "If this is one piece of several, give the file that lists them all, such as a .pvtu."));
    }
    return warnings;
  }

  private IntStream cells() {
    return IntStream.range(0, grid.cellCount());
  }

  private Warning warning(long count, String kind, String fix) {
    return WarningCode.INCOMPLETE_MESH.warning(
        "%s: %s of its %s cells are marked as %s, so they are left out. %s"
            .formatted(grid.name(), count, grid.cellCount(), kind, fix));
  }
}
