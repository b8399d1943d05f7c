package org.qtdg.output.formats;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.qtdg.mesh.Mesh;
import org.qtdg.outcome.Outcome;
import org.qtdg.post.ErrorEstimate;

/**
 * A field of the result files that has one value for each cell.
 *
 * @param whole whether its values are whole numbers
 */
record CellField(String name, boolean whole, IntToDoubleFunction value) {

  static List<CellField> of(Outcome outcome) {
    Mesh mesh = outcome.mesh();
    List<CellField> fields = new ArrayList<>();
    fields.add(
        new CellField(
            "region", true, i -> mesh.groups(i).isEmpty() ? 0 : mesh.groups(i).get(0).tag()));
    Optional<ErrorEstimate> estimate = outcome.solved().estimate();
    estimate.ifPresent(e -> fields.add(new CellField("estimate", false, i -> e.cells()[i])));
    if (mesh.hasPolytope()) {
      fields.add(new CellField("polytope", true, i -> i));
    }
    return fields;
  }

  String vtkType() {
    return whole ? "Int32" : "Float64";
  }
}
