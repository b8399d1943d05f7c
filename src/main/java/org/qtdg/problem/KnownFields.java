package org.qtdg.problem;

import java.util.List;
import org.qtdg.field.Inputs;
import org.qtdg.geometry.Quadrature;
import org.qtdg.mesh.Face;

/** The values of a problem's inputs. A solved flow also has fluxes on faces, and wells. */
public interface KnownFields {
  /** The inputs inside the cells. */
  Inputs inputs();

  /** The inputs on a face, where the flow's normal component is its numerical flux. */
  default Inputs onFace(Inputs inside, Face face, Quadrature rule) {
    return inside;
  }

  /** The points at which fluid enters a cell. */
  default List<PointSources.Source> wells(int cell) {
    return List.of();
  }
}
