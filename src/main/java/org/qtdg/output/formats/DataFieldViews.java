package org.qtdg.output.formats;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.qtdg.data.DataField;
import org.qtdg.geometry.Points;
import org.qtdg.mesh.Element;
import org.qtdg.mesh.Mesh;
import org.qtdg.problem.Problem;

/** Writes data fields, and an imported or computed velocity, as Gmsh views at the vertices. */
final class DataFieldViews {
  private DataFieldViews() {}

  /** A field is left out of the elements that its data do not cover. */
  static void add(PosText text, Problem problem, List<DataField> data) {
    Mesh mesh = problem.mesh();
    for (DataField field : data) {
      view(text, field.name(), mesh, field.on(mesh)::values);
    }
    if (problem.hasMaterial(material -> material.velocityOrigin().isDiscrete())) {
      view(text, "velocity", mesh, (cell, x) -> Optional.of(velocity(problem, cell, x)));
    }
  }

  private static double[][] velocity(Problem problem, int cell, double[][] x) {
    Element element = problem.mesh().cell(cell).elements().get(0);
    double[][] own = problem.material(cell).unchecked(cell, x, element).velocity();
    return problem.mesh().embedding().vectorsToUser(own);
  }

  private static void view(
      PosText text,
      String name,
      Mesh mesh,
      BiFunction<Integer, double[][], Optional<double[][]>> field) {
    text.text("View \"" + name + "\" {\n");
    for (int cell = 0; cell < mesh.cells().size(); cell++) {
      for (Element element : mesh.cell(cell).elements()) {
        double[][] x =
            Points.select(
                element.nodes, IntStream.range(0, element.shape().vertexCount()).toArray());
        field
            .apply(cell, x)
            .ifPresent(
                values -> text.element(element.shape(), mesh.embedding().toUser(x), values, 7));
      }
    }
    text.endView(BoundaryViews.GROUP, "Visible = 0");
  }
}
