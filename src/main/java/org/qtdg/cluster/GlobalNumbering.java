package org.qtdg.cluster;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.qtdg.base.Ranks;
import org.qtdg.linalg.LinearSystem;
import org.qtdg.linalg.iterative.FlowOrder;

/**
 * The global numbering of unknowns in PETSc's vectors. Each rank owns a contiguous range, with its
 * cells in flow order for the sake of ILU.
 */
final class GlobalNumbering {
  /** The position of each cell of the mesh. */
  final int[] position;

  final int blockSize;
  final Ranks.Share owned;

  /** The coarse unknowns of this rank: those that first occur in its cells. */
  final Ranks.Share coarse;

  GlobalNumbering(LinearSystem system, Ranks ranks) {
    int[][] graph = system.layout().graph();
    LinearSystem.Guidance guidance = system.guidance().orElseThrow();
    blockSize = system.layout().blockSize();
    owned = ranks.share(graph.length);
    int[][] local = new int[owned.size()][];
    float[][] upwind = new float[owned.size()][];
    for (int k = 0; k < local.length; k++) {
      int[] all = graph[owned.first() + k];
      local[k] = Arrays.stream(all).filter(owned::holds).map(j -> j - owned.first()).toArray();
      int skipped = Arrays.binarySearch(all, owned.first() + local[k][0]);
      upwind[k] =
          Arrays.copyOfRange(
              guidance.upwind()[owned.first() + k], skipped, skipped + local[k].length);
    }
    position = new int[graph.length];
    int next = 0;
    for (int[] order : ranks.gather(FlowOrder.of(local, upwind))) {
      int first = next;
      for (int k : order) {
        position[first + k] = next++;
      }
    }
    int[][] hats = guidance.coarse().columns();
    IntUnaryOperator seenBefore =
        cell -> 1 + Arrays.stream(hats, 0, cell).flatMapToInt(Arrays::stream).max().orElse(-1);
    coarse =
        new Ranks.Share(seenBefore.applyAsInt(owned.first()), seenBefore.applyAsInt(owned.end()));
  }

  /** The unknowns of some cells, one cell after another. */
  int[] unknowns(int... cells) {
    int[] unknowns = new int[cells.length * blockSize];
    Arrays.setAll(unknowns, k -> position[cells[k / blockSize]] * blockSize + k % blockSize);
    return unknowns;
  }
}
