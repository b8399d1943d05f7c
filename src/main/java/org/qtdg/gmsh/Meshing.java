package org.qtdg.gmsh;

import java.util.Map;
import org.qtdg.base.Place;

/**
 * How to mesh a geometry.
 *
 * @param size the largest cell size, or 0 to leave it to the geometry
 * @param order the order of the cells, or 0 to leave it to the geometry
 * @param refine how many times to halve every cell; this applies to a mesh too
 * @param define values for the geometry's {@code DefineConstant} names
 * @param panel the values that the geometry's ONELAB parameters have in Gmsh's window
 * @param place where these were given
 */
public record Meshing(
    double size,
    int order,
    int refine,
    Map<String, Double> define,
    Map<String, Double> panel,
    Place place) {
  /** The same options, with cells of this order. */
  public Meshing withOrder(int other) {
    return new Meshing(size, other, refine, define, panel, place);
  }

  /** Whether it asks for anything that only a geometry allows. */
  public boolean needsGeometry() {
    return size > 0 || order > 0 || !define.isEmpty();
  }
}
