package org.qtdg.mesh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qtdg.mesh.topology.MeshBuilder;
import org.qtdg.mesh.topology.NonconformingJoin;
import org.qtdg.outcome.Outcome;
import org.qtdg.testing.Cases;
import org.qtdg.testing.Meshes;

/** Faces that are joined under a rotation, or across a round joint. */
class JoinsTest {
  /** A sector about the line x = 3, y = 0. It has no Periodic statement. */
  private static Path sector(int dimension, int parts) {
    return Meshes.mesh(
        """
        Point(1) = {4, 0, 0}; Point(2) = {5, 0, 0}; Line(1) = {1, 2}; Transfinite Curve{1} = 3;
        If (DIMENSION == 3)
          a[] = Extrude{0, 0, 1}{Curve{1}; Layers{2}; Recombine;};
          b[] = Extrude{{0, 0, 1}, {3, 0, 0}, 2 * Pi / PARTS}{Surface{a[1]}; Layers{4}; Recombine;};
          Physical Surface("first") = {a[1]}; Physical Surface("second") = {b[0]}; Physical Volume(9) = {b[1]};
        Else
          b[] = Extrude{{0, 0, 1}, {3, 0, 0}, 2 * Pi / PARTS}{Curve{1}; Layers{4};};
          Physical Curve("first") = {1}; Physical Curve("second") = {b[0]}; Physical Surface(9) = {b[1]};
        EndIf
        """
            .replace("DIMENSION", "" + dimension)
            .replace("PARTS", "" + parts));
  }

  /** The term in z tells the rotation from one that also turns the square cut over. */
  @ParameterizedTest
  @CsvSource({
    "2, 3, 3 * (x - 3)^2 * y - y^3",
    "3, 3, 3 * (x - 3)^2 * y - y^3 + z",
    "3, 2, (x - 3)^2 - y^2 + z",
    "3, 24, (x - 3)^2 + y^2 - 2 * z^2"
  })
  void theCutsOfASectorAreMatched(int dimension, int parts, String exact) {
    Outcome outcome =
        Cases.solve(
            sector(dimension, parts),
            """
        equation.diffusion = 1
        boundary.first.periodic = 'second'
        boundary.'*'.dirichlet = 'from-exact'
        """,
            "equation.exact=" + exact);
    assertThat(Cases.l2(outcome)).isLessThan(1e-7);
  }

  /** The two ends of the bar are meshed alike, but it is twisted. */
  @Test
  void aScrewMotionIsNotTaken() {
    Path bar =
        Meshes.mesh(
            """
        Point(1) = {-1, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {0, 2, 0};
        Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 1}; Curve Loop(1) = {1:3}; Plane Surface(1) = {1};
        Extrude{{0, 0, 3}, {0, 0, 1}, {0, 0, 0}, 0.3}{Surface{1}; Layers{2}; Recombine;}
        Mesh.MeshSizeMin = 1;
        """);
    Cases.refused(
        bar,
        """
        equation = { diffusion = 1, reaction = 1 }
        boundary.low = { where = 'z < 1e-9', periodic = 'high' }
        boundary.high.where = 'z > 3 - 1e-9'
        """,
        "has no partner");
  }

  /** A shaft of radius 20 in a hub, with 6 to 14 cells around the joint. */
  @ParameterizedTest
  @CsvSource({"2, 8, 13, 0.5", "2, 15, 9, 0.5", "2, 12, 18, 1", "1, 8, 13, 3", "1, 13, 8, 3"})
  void aRoundJointIsGluedInFull(int order, double inner, double outer, double percent) {
    Path file =
        Meshes.mesh(
            """
        SetFactory("OpenCASCADE");
        Cylinder(1) = {0, 0, 0, 0, 0, 25, 35}; Cylinder(2) = {0, 0, 0, 0, 0, 25, 20};
        BooleanDifference(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};
        Cylinder(4) = {0, 0, 0, 0, 0, 25, 20}; Rotate{{0, 0, 1}, {0, 0, 0}, 1}{Volume{4};}
        MeshSize{PointsOf{Volume{4};}} = %s; MeshSize{PointsOf{Volume{3};}} = %s; Mesh.ElementOrder = %s;
        """
                .formatted(inner, outer, order));
    Mesh mesh = NonconformingJoin.join(MeshBuilder.build(Meshes.read(file)), 0, group -> false);
    double area =
        mesh.faces(face -> face.portion() != null && !face.isBoundary() && face.leads()).stream()
            .mapToDouble(face -> mesh.quadrature(face, 2).measure())
            .sum();
    assertThat(area).isCloseTo(2 * Math.PI * 20 * 25, withinPercentage(percent));
    assertThat(mesh.boundaryFaces())
        .noneMatch(
            face ->
                Math.abs(face.normal()[2]) < 0.5
                    && Math.hypot(face.centre()[0], face.centre()[1]) < 25);
  }

  @Test
  void gluingIsNotAdvisedWhereItIsOn() {
    Path overlapping =
        Meshes.mesh(
            "SetFactory(\"OpenCASCADE\"); Mesh.MeshSizeMax = 0.3; Rectangle(1) = {0, 0, 0, 1, 1}; Rectangle(2) = {0.5, 0.2, 0, 1, 1};");
    assertThat(Cases.solve(overlapping, Cases.CUBIC, "mesh.glue=true").warnings())
        .filteredOn(warning -> warning.code().equals("unmerged-interface"))
        .singleElement()
        .satisfies(warning -> assertThat(warning.message()).doesNotContain("set mesh.glue"));
  }
}
