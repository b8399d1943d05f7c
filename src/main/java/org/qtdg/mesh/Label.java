package org.qtdg.mesh;

import java.util.List;
import java.util.stream.Stream;

/**
 * What the mesh file says about an element.
 *
 * @param entity the curve, surface or volume that it meshes, or 0 if that is unknown
 */
public record Label(List<Group> groups, int entity) {
  public static final Label NONE = new Label(List.of(), 0);

  /** This label with more groups. */
  public Label with(List<Group> more) {
    return new Label(Stream.concat(groups.stream(), more.stream()).distinct().toList(), entity);
  }
}
