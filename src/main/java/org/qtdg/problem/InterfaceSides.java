package org.qtdg.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.qtdg.base.UnionFind;
import org.qtdg.geometry.Points;
import org.qtdg.geometry.Quadrature;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.Cell;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Mesh;

/**
 * The orientation of a group of interior faces. Its first side is the region that was named first,
 * or else the one with the lower tag. Within one region it is the inside of a closed group, or else
 * the side whose normal points along the nearest coordinate axis.
 */
public final class InterfaceSides {
  private final Set<Face> first = new HashSet<>();
  private final double measure;

  /** Takes the leading faces, and the name of the first region, which may be empty. */
  InterfaceSides(Mesh mesh, List<Face> faces, String region) {
    measure = faces.stream().mapToDouble(face -> mesh.quadrature(face, 2).measure()).sum();
    List<Face> within = new ArrayList<>();
    for (Face face : faces) {
      int order =
          Integer.compare(
              rank(mesh.cell(face.cell()), mesh.cell(face.neighbour()), region),
              rank(mesh.cell(face.neighbour()), mesh.cell(face.cell()), region));
      (order == 0 ? within : first).add(order > 0 ? mesh.twin(face) : face);
    }
    if (!within.isEmpty()) {
      first.addAll(orientConsistently(mesh, within));
    }
  }

  private static int rank(Cell cell, Cell other, String region) {
    return cell.groups().stream()
        .filter(group -> !other.groups().contains(group))
        .mapToInt(group -> group.name().equals(region) ? Integer.MIN_VALUE : group.tag())
        .min()
        .orElse(Integer.MAX_VALUE);
  }

  private static List<Face> orientConsistently(Mesh mesh, List<Face> faces) {
    Set<Face> cut = new HashSet<>(faces);
    UnionFind parts = new UnionFind(mesh.cellCount());
    mesh.faces(face -> !face.isOutline() && face.leads() && !cut.contains(face))
        .forEach(face -> parts.join(face.cell(), face.neighbour()));
    double[] seed = normal(mesh, faces.get(0));
    List<Face> aligned =
        faces.stream()
            .map(
                face -> {
                  int order =
                      Integer.compare(parts.find(face.cell()), parts.find(face.neighbour()));
                  return order < 0 || (order == 0 && Points.dot(normal(mesh, face), seed) >= 0)
                      ? face
                      : mesh.twin(face);
                })
            .toList();
    double[] facing = new double[mesh.dimension()];
    double enclosed = 0;
    double size = 0;
    for (Face face : aligned) {
      double[] normal = normal(mesh, face);
      Vectors.add(facing, 1, normal);
      enclosed += Points.dot(normal, face.centre());
      size += Vectors.norm(normal);
    }
    double most = Vectors.largest(facing);
    double sense =
        most < 1e-3 * size
            ? enclosed
            : Arrays.stream(facing)
                .filter(part -> Math.abs(part) > 0.999 * most)
                .findFirst()
                .orElse(1);
    return sense >= 0 ? aligned : aligned.stream().map(mesh::twin).toList();
  }

  /** The normal times the face's measure, without any factor of revolution. */
  private static double[] normal(Mesh mesh, Face face) {
    Quadrature middle = (face.leads() ? face : mesh.twin(face)).middle();
    return Vectors.scaled(
        face.leads() ? middle.measure() : -middle.measure(), Points.column(middle.normals(), 0));
  }

  public boolean isFirst(Face face) {
    return first.contains(face);
  }

  public double measure() {
    return measure;
  }
}
