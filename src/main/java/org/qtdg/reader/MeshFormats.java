package org.qtdg.reader;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.qtdg.base.InputException;
import org.qtdg.base.Text;
import org.qtdg.base.Warning;
import org.qtdg.mesh.MeshFile;

/** The mesh formats that are read without Gmsh, and advice for the unsupported ones. */
public final class MeshFormats {
  /** Makes a mesh of the bytes of a file. */
  public interface Parser {
    MeshFile read(String name, byte[] bytes, Consumer<Warning> warn);
  }

  /** By extension, the formats other than MSH that need no Gmsh. */
  public static final Map<String, Parser> PARSERS = parsers();

  private static final String MESHIO =
      "Convert it with meshio, as in: meshio convert FILE mesh.vtu";
  private static final String PARAVIEW =
      "Open it in ParaView, apply Merge Blocks or Append Datasets, and save as .vtu.";
  private static final String NETGEN =
      "In Netgen, mesh or load it, and export the mesh in Gmsh2 Format as a .msh.";

  /** An unsupported format: the pattern that identifies it, and how to convert it. */
  private record Unsupported(String pattern, String format, String way) {
    InputException refusal(Path file) {
      return new InputException(
          file
              + ": this is "
              + format
              + ", which qtdg does not read. "
              + way.replace("FILE", String.valueOf(file.getFileName())));
    }
  }

  private static final List<Unsupported> BY_EXTENSION =
      List.of(
          new Unsupported("e|g|exo|ex2|exii|gen", "an Exodus mesh", PARAVIEW),
          new Unsupported("vol", "a Netgen mesh", NETGEN),
          new Unsupported("in2d", "a Netgen geometry", NETGEN),
          new Unsupported(
              "meshb", "a binary Medit mesh", "Save it as text, with the extension .mesh."),
          new Unsupported("xdmf|xmf", "an XDMF mesh", MESHIO),
          new Unsupported("su2", "an SU2 mesh", MESHIO),
          new Unsupported("node|ele", "a TetGen mesh", MESHIO),
          new Unsupported("cgns", "a CGNS mesh", PARAVIEW),
          new Unsupported("foam", "an OpenFOAM case", PARAVIEW),
          new Unsupported(
              "vtm|vtmb|vtpc|vthb|vtkhdf", "a VTK file of blocks, or in HDF", PARAVIEW));

  /**
   * Formats that share their extension with one that is read. The pattern is of the extension and
   * the first words.
   */
  private static final List<Unsupported> BY_CONTENT =
      List.of(
          new Unsupported(
              "geo (algebraic3d|splinecurves2d)", "a geometry in Netgen's own language", NETGEN),
          new Unsupported("mesh MFEM ", "an MFEM mesh", "Save it with MFEM's PrintVTK, as a .vtk."),
          new Unsupported(
              "msh \\(\\d+ ",
              "a Fluent mesh",
              "Convert it with meshio, as in: meshio convert --input-format ansys FILE mesh.vtu"));

  private MeshFormats() {}

  private static Map<String, Parser> parsers() {
    Map<String, Parser> parsers = new HashMap<>();
    VtkGrid.EXTENSIONS.forEach(extension -> parsers.put(extension, VtkMeshReader::read));
    parsers.put("mesh", MeditReader::read);
    parsers.put("unv", UnvReader::read);
    parsers.put("inp", AbaqusReader::read);
    return Map.copyOf(parsers);
  }

  /** The other files that a file of a mesh or of data names, as far as they can be found. */
  public static List<Path> linked(Path file) {
    Set<Path> found = new LinkedHashSet<>();
    if (Text.extension(file).equals("inp")) {
      AbaqusDeck.addLinked(file, found);
    } else {
      VtkIndex.addLinked(file, found);
    }
    return List.copyOf(found);
  }

  public static boolean isRead(String extension) {
    return PARSERS.containsKey(extension) || MshReader.EXTENSIONS.contains(extension);
  }

  /** The error for a file that no importer takes, if its format is recognised. */
  public static Optional<InputException> unread(Path file) {
    String extension =
        Text.extension(String.valueOf(file).endsWith(".vol.gz") ? Path.of(Text.stem(file)) : file);
    return BY_EXTENSION.stream()
        .filter(format -> extension.matches(format.pattern))
        .findFirst()
        .map(format -> format.refusal(file));
  }

  /** Refuses a file whose content is of another format than its extension suggests. */
  public static void checkContent(Path file) {
    String start;
    try (InputStream in = Files.newInputStream(file)) {
      start =
          new String(in.readNBytes(1 << 14), ISO_8859_1).replaceAll("(?m)^\\s*+#.*", "").strip();
    } catch (IOException e) {
      throw InputException.cannot("read", file, e);
    }
    for (Unsupported format : BY_CONTENT) {
      if (Pattern.compile(format.pattern).matcher(Text.extension(file) + " " + start).lookingAt()) {
        throw format.refusal(file);
      }
    }
  }

  /** The error for a MED file, where Gmsh was built without MED. */
  public static InputException withoutMed(Path file) {
    return new InputException(
        file
            + ": this is a MED mesh, and this Gmsh was built without support for MED."
            + " Export the mesh from Salome as UNV, which keeps its groups, or use the Gmsh from gmsh.info.");
  }
}
