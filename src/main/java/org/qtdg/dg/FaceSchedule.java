package org.qtdg.dg;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.qtdg.base.Progress;
import org.qtdg.base.Ranks;
import org.qtdg.base.Workers;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Mesh;

/**
 * Shares the faces among threads, so that each face is visited once and no two threads add to the
 * same cell. The cells are cut into runs, which are the leaves of a binary tree, and a face belongs
 * to the lowest node that has both its cells. The nodes of one level have no cell in common. The
 * order does not depend on the number of threads, and so neither does any sum.
 */
final class FaceSchedule {
  /** A run has at most so many cells, which keeps nine faces in ten inside the runs. */
  private static final int LONGEST_RUN = 2048;

  /** Small meshes are still cut into so many runs, for the threads to share. */
  private static final int FEWEST_RUNS = 16;

  private FaceSchedule() {}

  /**
   * Calls the action on lists that hold each face of the owned cells once, from the side that
   * leads.
   */
  static void run(
      Mesh mesh,
      Ranks.Share owned,
      int shortestRun,
      Workers workers,
      Progress progress,
      Consumer<List<Face>> action) {
    int length = Math.max(shortestRun, Math.min(LONGEST_RUN, owned.size() / FEWEST_RUNS));
    IntUnaryOperator runOf =
        cell -> (Math.max(owned.first(), Math.min(owned.end() - 1, cell)) - owned.first()) / length;
    List<List<Face>> crossing =
        workers.mapRanges(
            owned.size(),
            length,
            (from, to) -> {
              List<Face> inside = new ArrayList<>();
              List<Face> others = new ArrayList<>();
              for (int cell = owned.first() + from; cell < owned.first() + to; cell++) {
                for (Face face : mesh.cell(cell).faces()) {
                  if (face.leads() || !owned.holds(face.neighbour())) {
                    boolean within =
                        face.isBoundary()
                            || (owned.holds(face.neighbour())
                                && runOf.applyAsInt(face.neighbour()) == from / length);
                    (within ? inside : others).add(face.leads() ? face : mesh.twin(face));
                  }
                }
              }
              action.accept(inside);
              progress.report((double) to / owned.size());
              return others;
            });
    List<Map<Integer, List<Face>>> levels =
        Stream.<Map<Integer, List<Face>>>generate(TreeMap::new).limit(Integer.SIZE).toList();
    crossing.forEach(
        faces ->
            faces.forEach(
                face -> {
                  int run = runOf.applyAsInt(face.cell());
                  int level =
                      Integer.SIZE
                          - Integer.numberOfLeadingZeros(run ^ runOf.applyAsInt(face.neighbour()));
                  levels
                      .get(level)
                      .computeIfAbsent(run >> level, key -> new ArrayList<>())
                      .add(face);
                }));
    for (Map<Integer, List<Face>> level : levels) {
      List<List<Face>> nodes = List.copyOf(level.values());
      workers.forEach(nodes.size(), k -> action.accept(nodes.get(k)));
    }
  }
}
