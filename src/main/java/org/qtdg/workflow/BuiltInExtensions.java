package org.qtdg.workflow;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.qtdg.api.Extension;
import org.qtdg.api.LinearSolver;
import org.qtdg.api.MeshImporter;
import org.qtdg.api.Result;
import org.qtdg.api.ResultWriter;
import org.qtdg.base.InputException;
import org.qtdg.base.Progress;
import org.qtdg.base.Text;
import org.qtdg.base.Warning;
import org.qtdg.base.Workers;
import org.qtdg.gmsh.Mesher;
import org.qtdg.gmsh.Meshing;
import org.qtdg.gmsh.SurfaceFiller;
import org.qtdg.linalg.BlockSparseMatrix;
import org.qtdg.linalg.LinearSystem;
import org.qtdg.linalg.Solved;
import org.qtdg.linalg.StoppingRule;
import org.qtdg.linalg.direct.DirectSolver;
import org.qtdg.linalg.iterative.IterativeSolver;
import org.qtdg.output.formats.PosFile;
import org.qtdg.output.formats.VtuFile;
import org.qtdg.output.report.HtmlReport;
import org.qtdg.reader.MeshFormats;
import org.qtdg.reader.MshReader;
import org.qtdg.reader.MshWriter;
import org.qtdg.reader.StlReader;

/** qtdg's own importers, solvers and writers. They are found in the same way as a plugin's. */
final class BuiltInExtensions {
  private BuiltInExtensions() {}

  abstract static class Named implements Extension {
    private final String name;
    private final String description;

    Named(String name, String description) {
      this.name = name;
      this.description = description;
    }

    @Override
    public String name() {
      return name;
    }

    @Override
    public String description() {
      return description;
    }
  }

  public static final class Msh extends Named implements MeshImporter {
    public Msh() {
      super("msh", "Gmsh's meshes; versions other than 2 and 4.1 go through Gmsh");
    }

    @Override
    public Set<String> extensions() {
      return MshReader.EXTENSIONS;
    }

    @Override
    public byte[] read(Path file, Meshing meshing, Progress progress, Consumer<Warning> warn) {
      byte[] bytes = Text.bytes(file);
      return MshReader.canRead(file.toString(), bytes)
          ? bytes
          : Mesher.mesh(file, meshing, progress, warn);
    }
  }

  public static final class Gmsh extends Named implements MeshImporter {
    public Gmsh() {
      super("gmsh", "geometries and other programs' meshes, through Gmsh");
    }

    @Override
    public Set<String> extensions() {
      return Mesher.extensions().stream()
          .filter(extension -> !MeshFormats.isRead(extension) && !extension.equals("stl"))
          .collect(Collectors.toSet());
    }

    @Override
    public boolean meshes(Path file) {
      return Mesher.isGeometry(file);
    }

    @Override
    public byte[] read(Path file, Meshing meshing, Progress progress, Consumer<Warning> warn) {
      try {
        return Mesher.mesh(file, meshing, progress, warn);
      } catch (InputException e) {
        throw e.mistakes().get(0).contains("MED support") ? MeshFormats.withoutMed(file) : e;
      }
    }
  }

  public static final class Labelled extends Named implements MeshImporter {
    public Labelled() {
      super("vtk-medit-unv", "VTK, Medit, UNV and Abaqus meshes, with their labels as groups");
    }

    @Override
    public Set<String> extensions() {
      return MeshFormats.PARSERS.keySet();
    }

    @Override
    public byte[] read(Path file, Meshing meshing, Progress progress, Consumer<Warning> warn) {
      MeshFormats.Parser parser = requireNonNull(MeshFormats.PARSERS.get(Text.extension(file)));
      return MshWriter.bytes(parser.read(file.toString(), Text.bytes(file), warn));
    }
  }

  public static final class Stl extends Named implements MeshImporter {
    public Stl() {
      super("stl-surface", "triangles in STL; Gmsh fills a closed surface");
    }

    @Override
    public Set<String> extensions() {
      return Set.of("stl");
    }

    @Override
    public byte[] read(Path file, Meshing meshing, Progress progress, Consumer<Warning> warn)
        throws IOException {
      return SurfaceFiller.fill(
          StlReader.read(file.toString(), Text.bytes(file)), meshing, progress, warn);
    }
  }

  public static final class Direct extends Named implements LinearSolver {
    public Direct() {
      super("direct", "block multifrontal LU with nested dissection");
    }

    @Override
    public Solved solve(LinearSystem system, Controls controls) {
      return new DirectSolver(
              BlockSparseMatrix.of(system.matrix(), controls.workers()),
              system.layout().dissection(),
              controls.workers(),
              controls.progress())
          .solve(
              system.rightHandSide(),
              () -> new double[0],
              StoppingRule.fixed(controls.tolerance()));
    }
  }

  public static final class Iterative extends Named implements LinearSolver {
    public Iterative() {
      super(
          "iterative",
          "conjugate gradients or GMRES, with sweeps in flow order and a coarse space");
    }

    @Override
    public boolean needsGuidance() {
      return true;
    }

    @Override
    public Solved solve(LinearSystem system, Controls controls) {
      return new IterativeSolver(
              BlockSparseMatrix.of(system.matrix(), controls.workers()),
              system.guidance().orElseThrow(),
              cell -> 1,
              system.layout(),
              controls.mostIterations(),
              controls.workers(),
              controls.progress())
          .solve(
              system.rightHandSide(),
              () -> new double[0],
              StoppingRule.fixed(controls.tolerance()));
    }
  }

  public static final class Pos extends Named implements ResultWriter {
    public Pos() {
      super("pos", "views of high order, for Gmsh");
    }

    @Override
    public void write(Result result, Path file, Workers workers) throws IOException {
      PosFile.write(result.outcome(), file, workers);
    }
  }

  public static final class Vtu extends Named implements ResultWriter {
    public Vtu() {
      super("vtu", "Lagrange cells, for ParaView and VTK");
    }

    @Override
    public void write(Result result, Path file, Workers workers) throws IOException {
      VtuFile.write(result.outcome(), file, workers);
    }
  }

  public static final class Html extends Named implements ResultWriter {
    public Html() {
      super(HtmlReport.FORMAT, "a self-contained report");
    }

    @Override
    public void write(Result result, Path file, Workers workers) throws IOException {
      HtmlReport.write(result.outcome(), file, workers);
    }
  }
}
