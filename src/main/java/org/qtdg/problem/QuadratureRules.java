package org.qtdg.problem;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import org.qtdg.geometry.Quadrature;
import org.qtdg.mesh.Cell;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Mesh;
import org.qtdg.mesh.QuadraturePatch;

/** A problem's quadrature rules: Gauss rules, or composite ones where the data are rough. */
public final class QuadratureRules {
  private final Mesh mesh;
  private final Map<Integer, List<QuadraturePatch>> ofCells;
  private final Map<Face, List<QuadraturePatch>> ofFaces;

  /** Takes the patches of the cells and leading faces that have composite rules. */
  public QuadratureRules(
      Mesh mesh,
      Map<Integer, List<QuadraturePatch>> ofCells,
      Map<Face, List<QuadraturePatch>> ofFaces) {
    this.mesh = mesh;
    this.ofCells = ofCells;
    this.ofFaces = ofFaces;
  }

  /** A cell's rule for products of two polynomials of this degree. */
  public Quadrature of(int cell, int degree) {
    return isComposite(cell)
        ? mesh.quadrature(requireNonNull(ofCells.get(cell)), degree)
        : mesh.quadrature(mesh.cell(cell), degree);
  }

  /** The same on a face. Twins get matching points in the same order. */
  public Quadrature of(Face face, int degree) {
    if (!isComposite(face)) {
      return mesh.quadrature(face, degree);
    }
    return face.leads()
        ? mesh.quadrature(requireNonNull(ofFaces.get(face)), degree)
        : Mesh.fromTwin(face, mesh.twin(face), of(mesh.twin(face), degree));
  }

  public boolean isComposite(int cell) {
    return !ofCells.isEmpty() && ofCells.containsKey(cell);
  }

  public boolean isComposite(Face face) {
    return !ofFaces.isEmpty() && ofFaces.containsKey(face.leads() ? face : mesh.twin(face));
  }

  public boolean hasCompositeFace() {
    return !ofFaces.isEmpty();
  }

  public boolean hasCompositeFace(Cell cell) {
    return !ofFaces.isEmpty() && cell.faces().stream().anyMatch(this::isComposite);
  }
}
