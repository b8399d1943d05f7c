package org.qtdg.output.formats;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.qtdg.mesh.Cell;
import org.qtdg.outcome.Outcome;
import org.qtdg.post.ErrorEstimate;

/**
 * A field of the result files that has one value for each cell.
 *
 * @param whole whether its values are whole numbers
 */
record CellField(String name, boolean whole, IntToDoubleFunction value) {

  static List<CellField> of(Outcome outcome) {
    List<Cell> cells = outcome.mesh().cells();
    List<CellField> fields = new ArrayList<>();
    fields.add(
        new CellField(
            "region",
            true,
            i -> cells.get(i).groups().isEmpty() ? 0 : cells.get(i).groups().get(0).tag()));
    Optional<ErrorEstimate> estimate = outcome.solved().estimate();
    estimate.ifPresent(e -> fields.add(new CellField("estimate", false, i -> e.cells()[i])));
    if (cells.stream().anyMatch(cell -> cell.elements().size() > 1)) {
      fields.add(new CellField("polytope", true, i -> i));
    }
    return fields;
  }

  String vtkType() {
    return whole ? "Int32" : "Float64";
  }
}
