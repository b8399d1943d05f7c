package org.qtdg.adapt;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.qtdg.mesh.Element;
import org.qtdg.mesh.Mesh;
import org.qtdg.mesh.refine.CellCut;

/** Extends the marked cuts to the neighbours that must be refined with them. */
final class RefinementClosure {
  private RefinementClosure() {}

  /**
   * Adds equally fine cuts for the cells that touch a refined wall or a singular vertex, since a
   * layer or singularity does not end at a face. Cells across a periodic face are halved together.
   */
  static Map<Integer, CellCut> of(Mesh mesh, Map<Integer, CellCut> marked) {
    Map<Integer, Double> walls = new HashMap<>();
    Map<Integer, Double> corners = new HashMap<>();
    marked.forEach(
        (cell, cut) -> {
          Element element = mesh.cell(cell).elements().get(0);
          for (int vertex :
              cut.style() == CellCut.Style.SLICE ? Set.<Integer>of() : cut.vertices()) {
            if (cut.style() == CellCut.Style.PEEL) {
              walls.merge(
                  vertex,
                  CutDirections.thickness(element, cut.vertices()) / Math.pow(4, cut.times()),
                  Math::min);
            } else {
              corners.merge(vertex, element.diameter() / Math.pow(2, cut.times()), Math::min);
            }
          }
        });
    Map<Integer, CellCut> all = new HashMap<>(marked);
    for (int cell = 0;
        cell < mesh.cells().size() && !(walls.isEmpty() && corners.isEmpty());
        cell++) {
      CellCut own = all.getOrDefault(cell, CellCut.NONE);
      if (own.vertices().isEmpty() || own.style() == CellCut.Style.SLICE) {
        Element element = mesh.cell(cell).elements().get(0);
        Set<Integer> onWall = among(element, walls);
        Set<Integer> singular = among(element, corners);
        int halvings = times(element.diameter(), singular, corners, 2);
        if (halvings > 0) {
          all.put(cell, new CellCut(CellCut.Style.HALVE, singular, halvings));
        } else if (CellCut.parts(element, onWall)) {
          int peels = times(CutDirections.thickness(element, onWall), onWall, walls, 4);
          all.put(cell, peels > 0 ? new CellCut(CellCut.Style.PEEL, onWall, peels) : own);
        }
      }
    }
    all.values().removeIf(cut -> cut.times() == 0);
    for (int cell : List.copyOf(all.keySet())) {
      Set<Integer> images = periodicImages(mesh, cell, new HashSet<>());
      if (mesh.cell(cell).faces().stream().anyMatch(face -> face.motion() != null)) {
        images.forEach(image -> all.put(image, CellCut.HALVE));
      }
    }
    return all;
  }

  private static Set<Integer> among(Element element, Map<Integer, Double> sizes) {
    return Arrays.stream(element.vertices)
        .filter(sizes::containsKey)
        .boxed()
        .collect(Collectors.toSet());
  }

  private static int times(
      double size, Set<Integer> vertices, Map<Integer, Double> wanted, int factor) {
    long times = 0;
    for (int vertex : vertices) {
      double ratio = size / requireNonNull(wanted.get(vertex));
      times = Math.max(times, Math.round(Math.log(ratio) / Math.log(factor)));
    }
    return (int) Math.min(HpRefinement.MOST_HALVINGS, times);
  }

  static Set<Integer> periodicImages(Mesh mesh, int cell, Set<Integer> found) {
    if (found.add(cell)) {
      mesh.cell(cell).faces().stream()
          .filter(face -> face.motion() != null)
          .forEach(face -> periodicImages(mesh, face.neighbour(), found));
    }
    return found;
  }
}
