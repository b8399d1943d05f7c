package org.qtdg.model;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qtdg.base.Place;

/**
 * The faces of the outline that a boundary table makes its group of. All that is given must hold.
 *
 * @param regions those whose faces they are
 * @param numbers theirs in the geometry
 * @param throughout true on all of each face of the geometry, edges apart
 * @param colour theirs in the CAD file, as in {@code #ff8000}
 * @param where true at the centre of each face of a cell
 */
public record Selection(
    @Nullable Given<List<String>> regions,
    @Nullable Given<List<Integer>> numbers,
    @Nullable Value throughout,
    @Nullable Given<String> colour,
    @Nullable Value where) {
  /** The keys that state it. */
  public static final List<String> KEYS = List.of("of", "faces", "color", "where");

  /** A value, and where it was given. */
  public record Given<T>(T value, Place place) {}
}
