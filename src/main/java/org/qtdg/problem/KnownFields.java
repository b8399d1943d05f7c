package org.qtdg.problem;

import java.util.List;
import org.qtdg.field.Inputs;
import org.qtdg.geometry.Quadrature;
import org.qtdg.mesh.Face;

/**
 * What the inputs of a problem stand for. A solved flow has more to say on faces and at wells than
 * its values in the cells do.
 */
public interface KnownFields {
  /** Those inside the cells. */
  Inputs inputs();

  /**
   * The same at the points of a face's rule, where the flow's normal part is the flux of its
   * scheme.
   */
  default Inputs onFace(Inputs inside, Face face, Quadrature rule) {
    return inside;
  }

  /** The points at which fluid enters a cell. */
  default List<PointSources.Source> wells(int cell) {
    return List.of();
  }

  default boolean hasFlow() {
    return false;
  }
}
