package org.qtdg.problem.search;

import org.jspecify.annotations.Nullable;
import org.qtdg.base.Place;
import org.qtdg.field.Field;
import org.qtdg.geometry.Quadrature;
import org.qtdg.mesh.Face;
import org.qtdg.problem.BoundaryCondition;

/**
 * A cell or a face on which a coefficient or boundary value is integrated.
 *
 * @param face null for the cell itself
 * @param place where the user gave it
 */
record IntegrationDomain(int cell, @Nullable Face face, Field field, Place place) {
  /** The field's variables at the points of a rule. */
  double[][] variables(Quadrature rule) {
    return face == null ? rule.x() : BoundaryCondition.variables(rule);
  }
}
