package org.qtdg.problem;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.qtdg.base.Text;
import org.qtdg.base.Warning;
import org.qtdg.base.WarningCode;
import org.qtdg.expr.Program;
import org.qtdg.geometry.Points;
import org.qtdg.geometry.Quadrature;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.FaceSamples;
import org.qtdg.mesh.Mesh;
import org.qtdg.mesh.topology.FacetAngles;
import org.qtdg.model.Value;

/**
 * The faces of cells at whose centres {@code where} holds. If it changes within some of them, the
 * group is ragged, and its area depends on the mesh.
 */
final class CutGroup {
  /** The rule that measures a cut has 24 points across a face, so it sees a strip of 0.3%. */
  private static final int FINE_DEGREE = 23;

  /** Where the mesh has no entities, facets with this cosine between them are of one face. */
  private static final double SMOOTH = Math.cos(Math.toRadians(35));

  private final Mesh mesh;
  private final Value where;
  private final Program test;
  final List<Face> faces;

  /** The measure on which {@code where} is not as at the centre of the cell's face. */
  final double doubtful;

  /** The centre of the first such face. */
  private final String example;

  CutGroup(Mesh mesh, List<Face> among, Value where) {
    this.mesh = mesh;
    this.where = where;
    test = Program.of(new CoordinateTransform(mesh).scalar(where));
    faces = among.stream().filter(this::isPicked).toList();
    if (faces.isEmpty()) {
      throw where
          .place()
          .mistake(
              "holds at the centre of no boundary face"
                  + (among.size() < mesh.outlineFaces().size() ? " that the other keys pick" : "")
                  + ". Allow for rounding, as in \"abs(x - 1) < 1e-9\".");
    }
    Function<Face, List<Face>> touching = FacetAngles.touching(faces);
    Set<Integer> entered =
        faces.stream().map(face -> face.label().entity()).collect(Collectors.toSet());
    List<Face> cut =
        among.stream()
            .filter(face -> Vectors.largest(disagreement(face, FaceSamples.of(face))) > 0)
            .filter(face -> !isMargin(face, touching.apply(face), entered))
            .toList();
    doubtful = cut.stream().mapToDouble(this::misplaced).sum();
    example = cut.isEmpty() ? "" : mesh.embedding().describe(cut.get(0).centre());
  }

  /** The warning, unless the doubt is no more than typing few digits would give. */
  Optional<Warning> warning(String name) {
    double share =
        doubtful == 0
            ? 0
            : doubtful
                / faces.stream().mapToDouble(face -> mesh.quadrature(face, 2).measure()).sum();
    return share > Face.TYPED
        ? Optional.of(
            WarningCode.RAGGED_GROUP.warning(
                where.place()
                    + ": it cuts through cells, as near "
                    + example
                    + ", so "
                    + Text.excerpt(name)
                    + " has a ragged edge, and "
                    + Text.number(100 * share, 2)
                    + "% of its area is in doubt. The error bars count that. Split the face in the geometry and pick the piece with 'faces', or refine along the cut."))
        : Optional.empty();
  }

  private boolean isPicked(Face face) {
    return WholeFaceTest.isTrue(
        where, truth(face.middle())[0], () -> mesh.embedding().describe(face.centre()));
  }

  private double[] truth(Quadrature points) {
    return test.evaluate(CoordinateTransform.onFace(points.x(), points.normals()))[0];
  }

  /** It is 1 at the points that are not as the centre is, and 0 at the others. */
  private double[] disagreement(Face face, Quadrature points) {
    double centre = truth(face.middle())[0];
    return Arrays.stream(truth(points)).map(truth -> truth == 1 - centre ? 1 : 0).toArray();
  }

  private double misplaced(Face face) {
    Quadrature rule = mesh.quadrature(face, FINE_DEGREE);
    return Vectors.dot(rule.weights(), disagreement(face, rule));
  }

  /**
   * Whether {@code where} only spills over an edge of the geometry, onto a face of which it picks
   * nothing. So does z > 0.99 at the sides of a lid at z = 1, which allows for rounding.
   */
  private static boolean isMargin(Face face, List<Face> pickedBeside, Set<Integer> entered) {
    int entity = face.label().entity();
    return !pickedBeside.isEmpty()
        && (entity == 0
            ? pickedBeside.stream()
                .noneMatch(
                    other ->
                        other.label().entity() == 0
                            && Points.dot(face.normal(), other.normal()) > SMOOTH)
            : !entered.contains(entity));
  }
}
