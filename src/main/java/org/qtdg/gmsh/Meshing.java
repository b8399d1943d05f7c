package org.qtdg.gmsh;

import java.util.Map;
import java.util.OptionalDouble;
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
 * @param scale what the file's lengths are multiplied by afterwards, and so in messages
 * @param join whether the solids of a CAD file share the faces at which they touch
 * @param glue the widest gap that is closed afterwards, in the scaled unit, if the case glues
 */
public record Meshing(
    double size,
    int order,
    int refine,
    Map<String, Double> define,
    Map<String, Double> panel,
    Place place,
    double scale,
    boolean join,
    OptionalDouble glue) {
  /** The options for a file that is neither scaled nor glued. */
  public Meshing(
      double size,
      int order,
      int refine,
      Map<String, Double> define,
      Map<String, Double> panel,
      Place place) {
    this(size, order, refine, define, panel, place, 1, true, OptionalDouble.empty());
  }

  /** The same options, with cells of this order. */
  public Meshing withOrder(int other) {
    return new Meshing(size, other, refine, define, panel, place, scale, join, glue);
  }

  /** The same options, with these values in Gmsh's window. */
  public Meshing withPanel(Map<String, Double> values) {
    return new Meshing(size, order, refine, define, values, place, scale, join, glue);
  }

  /** Whether it asks for anything that only a geometry allows. */
  public boolean needsGeometry() {
    return size > 0 || order > 0 || !define.isEmpty();
  }
}
