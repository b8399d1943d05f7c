package org.qtdg.workflow;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.qtdg.api.MeshImporter;
import org.qtdg.base.InputException;
import org.qtdg.base.Memory;
import org.qtdg.base.Warning;
import org.qtdg.casefile.Settings;
import org.qtdg.gmsh.CurvingPolicy;
import org.qtdg.gmsh.Mesher;
import org.qtdg.gmsh.Meshing;
import org.qtdg.mesh.Mesh;
import org.qtdg.mesh.MeshFile;
import org.qtdg.mesh.Symmetry;
import org.qtdg.mesh.refine.Agglomeration;
import org.qtdg.mesh.refine.MeshRefiner;
import org.qtdg.mesh.topology.MeshBuilder;
import org.qtdg.problem.PartRegions;
import org.qtdg.reader.MeshFormats;
import org.qtdg.reader.MshReader;
import org.qtdg.solve.RunContext;

/** Imports the mesh of a case, and refines, agglomerates or revolves it as asked. */
final class MeshLoader {
  /** A rough upper estimate of the bytes that a cell takes with its faces. */
  private static final double CELL_BYTES = 800;

  /** A mesh, with the bytes of its MSH file if it was made from a geometry. */
  record Loaded(Mesh mesh, Optional<byte[]> generated) {}

  private MeshLoader() {}

  static Loaded load(Settings settings, RunContext run) {
    Settings.MeshSettings table = settings.mesh();
    MeshImporter importer = Plugins.installed().importer(table.file());
    Meshing meshing = table.meshing();
    Path file = table.file();
    boolean geometry = importer.meshes(file);
    if (!geometry && meshing.needsGeometry()) {
      throw meshing
          .place()
          .mistake(
              "size, order and define apply to a geometry, but "
                  + file
                  + " is a mesh already. Remove them, or give the geometry.");
    }
    List<Warning> warnings = new ArrayList<>();
    byte[] bytes;
    try {
      // The first rank alone meshes, and sends the mesh to the others.
      bytes =
          run.ranks()
              .gather(
                  run.ranks().rank() == 0
                      ? read(settings, importer, run, warnings::add)
                      : new byte[0])
              .get(0);
    } catch (IOException e) {
      throw InputException.cannot("read", file, e);
    }
    MeshFile content = MshReader.read(file.toString(), bytes).scaled(meshing.scale());
    Mesh mesh =
        MeshBuilder.build(
            PartRegions.of(content, table.regions(), Mesher.isCad(file)), run.workers());
    mesh = mesh.warned(Stream.concat(warnings.stream(), mesh.warnings().stream()).toList());
    // Gmsh refines a geometry itself, and so puts the new nodes on the true boundary.
    mesh = geometry || meshing.refine() == 0 ? mesh : refined(mesh, meshing.refine());
    mesh = table.agglomerate() > 0 ? Agglomeration.of(mesh, table.agglomerate()) : mesh;
    return new Loaded(
        table.symmetry() == Symmetry.PLANE ? mesh : mesh.revolved(table.symmetry(), table.place()),
        geometry ? Optional.of(bytes) : Optional.empty());
  }

  private static byte[] read(
      Settings settings, MeshImporter importer, RunContext run, Consumer<Warning> warn)
      throws IOException {
    Path file = settings.mesh().file();
    Meshing meshing = settings.mesh().meshing();
    if (importer instanceof BuiltInExtensions.Named) {
      MeshFormats.checkContent(file);
    }
    boolean orderIsFree = importer.meshes(file) && meshing.order() == 0;
    boolean adaptive = settings.adapt().isPresent();
    if (orderIsFree && importer instanceof BuiltInExtensions.Gmsh) {
      CurvingPolicy curving = adaptive ? CurvingPolicy.ADAPTIVE : CurvingPolicy.DEFAULT;
      Mesher.MeshBytes meshed = Mesher.mesh(file, meshing, curving, run.stages(), warn);
      if (adaptive) {
        meshed =
            CurvedMesh.leastTangled(
                file.toString(),
                meshed,
                policy -> Mesher.mesh(file, meshing, policy, run.stages(), repeated -> {}),
                // Half of the unknowns are left for refining.
                d -> settings.adapt().orElseThrow().mostUnknowns() / 2 / settings.method().size(d));
      }
      return CurvedMesh.choose(file.toString(), meshed, meshing.scale(), run.monitor(), warn);
    }
    if (orderIsFree && adaptive) {
      // A plugin cannot straighten single cells, so try a high order and fall back if it fails.
      try {
        List<Warning> pending = new ArrayList<>();
        byte[] bytes =
            importer.read(
                file, meshing.withOrder(CurvingPolicy.HIGH_ORDER), run.stages(), pending::add);
        MeshBuilder.build(MshReader.read(file.toString(), bytes));
        pending.forEach(warn);
        return bytes;
      } catch (InputException tangled) {
        run.monitor().report(CurvedMesh.NOT_CURVED);
      }
    }
    return importer.read(file, meshing, run.stages(), warn);
  }

  private static Mesh refined(Mesh mesh, int times) {
    double needed = CELL_BYTES * mesh.cells().size() * Math.pow(2, mesh.dimension() * times);
    if (!Memory.fits(needed)) {
      throw Memory.shortage("the mesh with mesh.refine = " + times, needed, "");
    }
    return MeshRefiner.uniform(mesh, times);
  }
}
