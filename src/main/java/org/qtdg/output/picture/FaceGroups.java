package org.qtdg.output.picture;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Mesh;
import org.qtdg.model.Model;
import org.qtdg.problem.Problem;

/**
 * The coloured faces of a picture, by the name of their condition's table or first group.
 *
 * @param faces the faces of each name
 */
public record FaceGroups(List<String> names, List<List<Face>> faces) {
  public static FaceGroups of(Problem problem) {
    Map<String, List<Face>> groups = new LinkedHashMap<>();
    for (Face face : problem.measuredFaces()) {
      String table = face.isBoundary() ? problem.condition(face).group() : Model.OTHERS;
      groups
          .computeIfAbsent(
              displayName(table.equals(Model.OTHERS) ? Problem.groupsOf(face).get(0) : table),
              name -> new ArrayList<>())
          .add(shown(problem.mesh(), face));
    }
    List<Face> others = groups.remove(displayName(Model.OTHERS));
    if (others != null) {
      groups.put(displayName(Model.OTHERS), others);
    }
    return new FaceGroups(List.copyOf(groups.keySet()), List.copyOf(groups.values()));
  }

  /** A group's name for display, in which "*" is spelt out. */
  public static String displayName(String name) {
    return name.equals(Model.OTHERS) ? "all other faces" : name;
  }

  /** Pictures draw whole sides, so a glued face on a partly exposed side is drawn as its twin. */
  private static Face shown(Mesh mesh, Face face) {
    boolean open =
        !face.isBoundary()
            && face.portion() != null
            && mesh.cell(face.cell()).faces().stream()
                .anyMatch(
                    other ->
                        other.isBoundary()
                            && other.side() == face.side()
                            && other.element().equals(face.element()));
    return open ? mesh.twin(face) : face;
  }
}
