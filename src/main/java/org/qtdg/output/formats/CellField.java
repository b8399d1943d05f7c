package org.qtdg.output.formats;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.qtdg.mesh.Mesh;
import org.qtdg.outcome.Outcome;

/**
 * A field of the result files that has one value for each cell.
 *
 * @param whole whether its values are whole numbers
 */
record CellField(String name, boolean whole, IntToDoubleFunction value) {

  static List<CellField> of(Outcome outcome) {
    return of(
        outcome.mesh(), outcome.solved().estimate().map(estimate -> i -> estimate.cells()[i]));
  }

  static List<CellField> of(Mesh mesh, Optional<IntToDoubleFunction> estimate) {
    List<CellField> fields = new ArrayList<>();
    fields.add(
        new CellField(
            "region", true, i -> mesh.groups(i).isEmpty() ? 0 : mesh.groups(i).get(0).tag()));
    estimate.ifPresent(value -> fields.add(new CellField("estimate", false, value)));
    if (mesh.hasPolytope()) {
      fields.add(new CellField("polytope", true, i -> i));
    }
    return fields;
  }

  String vtkType() {
    return whole ? "Int32" : "Float64";
  }
}
