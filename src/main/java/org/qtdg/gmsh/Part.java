package org.qtdg.gmsh;

import java.util.Set;
import java.util.regex.Pattern;
import org.qtdg.base.Text;
import org.qtdg.geometry.Points;

/**
 * A solid of a CAD file, or a surface of a flat one.
 *
 * @param number Gmsh's for it, before joining
 * @param name that in the file, or else its number
 * @param volume as it is drawn
 * @param area that of its outline, as it is drawn
 * @param box the least and the greatest corner
 * @param pieces the entities that it is made of now
 */
record Part(
    int number, String name, double volume, double area, double[][] box, Set<Integer> pieces) {
  /** What OpenCASCADE calls a shape that has no name, in writing or in reading. */
  private static final Pattern NO_NAME =
      Pattern.compile("|Shapes|SOLID|COMPSOLID|COMPOUND|SHELL|FACE|ASSEMBLY|=>.*|Open CASCADE .*");

  /** Later versions of Gmsh add a material and its density to the label. */
  private static final Pattern MATERIAL = Pattern.compile(" & [^&]*& *[-+.\\deE]+$");

  /** Reads an entity of the open model. */
  static Part of(GmshLibrary gmsh, int dimension, int tag) {
    String[] label =
        MATERIAL
            .matcher(gmsh.text("gmshModelGetEntityName", dimension, tag))
            .replaceFirst("")
            .split("/", -1);
    String name = label[label.length - 1].replaceAll("\\p{Cntrl}", " ").strip();
    return new Part(
        tag,
        NO_NAME.matcher(name).matches() ? Integer.toString(tag) : name,
        gmsh.mass(dimension, tag),
        gmsh.boundary(dimension, tag).stream()
            .mapToDouble(face -> gmsh.mass(dimension - 1, face))
            .sum(),
        gmsh.box(dimension, tag),
        Set.of(tag));
  }

  Part madeOf(Set<Integer> others) {
    return new Part(number, name, volume, area, box, others);
  }

  /** That of a sheet with the same volume and area. */
  double thickness() {
    return 2 * volume / area;
  }

  double diagonal() {
    return Points.distance(box[0], box[1]);
  }

  /** Its name and number, for messages. */
  String describe() {
    return name.equals(Integer.toString(number))
        ? "part " + name
        : Text.excerpt(name) + " (part " + number + ")";
  }
}
