package org.qtdg.workflow;

import java.nio.file.Path;
import java.util.Optional;
import org.qtdg.base.InputException;
import org.qtdg.base.Progress;
import org.qtdg.base.Spelling;
import org.qtdg.base.Text;
import org.qtdg.casefile.Settings;
import org.qtdg.gmsh.Mesher;
import org.qtdg.gmsh.Meshing;
import org.qtdg.gmsh.MshReader;
import org.qtdg.mesh.Mesh;
import org.qtdg.mesh.MeshFile;
import org.qtdg.mesh.Subdivision;

/** Gets the mesh of a case: directly from a .msh, and through Gmsh from anything else. */
final class MeshLoader {
  /** A mesh, with the bytes of its MSH file if Gmsh made it from a geometry. */
  record Loaded(Mesh mesh, Optional<byte[]> generated) {}

  private MeshLoader() {}

  static Loaded load(Settings.MeshSettings settings, Progress progress) {
    Path file = settings.file();
    Meshing meshing = settings.meshing();
    boolean geometry = Mesher.isGeometry(file);
    if (!geometry && meshing.needsGeometry()) {
      throw meshing
          .place()
          .mistake(
              "size, order and define apply to a geometry, but "
                  + file
                  + " is a mesh already. Remove them, or give the geometry.");
    }
    if (!Mesher.extensions().contains(Text.extension(file))) {
      throw new InputException(
          file
              + ": the kind of file is not known. "
              + Spelling.advice(Text.extension(file), Mesher.extensions(), "known extensions"));
    }
    Optional<MeshFile> direct =
        Text.extension(file).equals("msh")
            ? MshReader.read(file.toString(), Text.bytes(file))
            : Optional.empty();
    Optional<byte[]> generated =
        direct.isPresent() ? Optional.empty() : Optional.of(Mesher.mesh(file, meshing, progress));
    Mesh mesh =
        Mesh.of(
            direct
                .or(() -> MshReader.read(file.toString(), generated.orElseThrow()))
                .orElseThrow());
    // Gmsh refines a geometry itself, and so puts the new nodes on the true boundary.
    mesh = Subdivision.uniform(mesh, geometry ? 0 : meshing.refine());
    return new Loaded(
        settings.axisymmetric().map(mesh::revolved).orElse(mesh),
        generated.filter(bytes -> geometry));
  }
}
