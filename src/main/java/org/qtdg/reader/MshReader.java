package org.qtdg.reader;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.qtdg.mesh.MeshFile;

/** Reads MSH 2.0 to 2.2 and 4.1, as text or binary, without Gmsh. */
public final class MshReader {
  public static final Set<String> EXTENSIONS = Set.of("msh", "msh2", "msh22", "msh4", "msh41");

  /**
   * A section of qtdg's own, which Gmsh skips: a count, and a line such as "7 #ff8000" for each
   * face.
   */
  public static final String COLOURS = "FaceColours";

  private MshReader() {}

  /** Reads a file for which {@link #canRead} is true. */
  public static MeshFile read(String name, byte[] bytes) {
    MshInput in = new MshInput(name, bytes);
    MshContent content = new MshContent(in);
    readMesh(in, content);
    return content.finish(name);
  }

  /** A copy of a binary file, with its nodes moved to {@code x[axis][node]}. */
  public static byte[] withNodes(String name, byte[] bytes, double[][] x) {
    byte[] copy = bytes.clone();
    MshInput in = new MshInput(name, bytes);
    MshContent content =
        new MshContent(
            in, node -> in.replacePoint(copy, new double[] {x[0][node], x[1][node], x[2][node]}));
    readMesh(in, content);
    if (!in.binary) {
      throw new IllegalArgumentException(name + " is not binary");
    }
    return copy;
  }

  /** Whether this version of MSH is read here. A file that is not MSH at all is an error. */
  public static boolean canRead(String name, byte[] bytes) {
    MshInput in = new MshInput(name, bytes);
    return header(in, new MshContent(in)).isPresent();
  }

  /** Skips to the first section of data, and returns that section's name. */
  private static String start(MshInput in) {
    String section = in.nextSection();
    for (; !section.equals("MeshFormat") && !section.equals("NOD"); section = in.nextSection()) {
      if (section.isEmpty()) {
        throw in.damaged("the file is empty, or has no $MeshFormat section");
      }
      in.skipSection();
    }
    return section;
  }

  /** Reads $MeshFormat, and returns the readers of that version's sections, if there are any. */
  static Optional<Map<String, Runnable>> header(MshInput in, MshContent content) {
    double version = start(in).equals("NOD") ? 1 : in.textReal();
    boolean old = version >= 2 && version < 3;
    if (version >= 1 && version <= 4 && !old) {
      return Optional.empty();
    }
    boolean binary = in.textInteger() != 0;
    long sizeOfSize = in.textInteger();
    if ((!old && version != 4.1) || (binary && sizeOfSize != 8 && (old || sizeOfSize != 4))) {
      throw in.mistake(
          "MSH version "
              + version
              + " with a data size of "
              + sizeOfSize
              + " is unknown. Save the mesh as version 4.1.");
    }
    if (binary) {
      in.beginBinary((int) sizeOfSize);
    }
    in.endSection();
    return Optional.of(
        old ? new Msh2Sections(in, content).readers() : new Msh4Sections(in, content).readers());
  }

  private static void readMesh(MshInput in, MshContent content) {
    String refusal = "only Gmsh reads this version of MSH. Save the mesh as version 4.1.";
    in.readSections(
        header(in, content).orElseThrow(() -> in.mistake(refusal)),
        Map.of("PhysicalNames", content::readNames, COLOURS, content::readColours));
  }

  /**
   * The bytes of an MSH file as Gmsh needs them: UTF-8, and starting with its first section of
   * data.
   */
  public static byte[] forGmsh(String name, byte[] bytes) {
    MshInput in = new MshInput(name, bytes);
    String section = start(in);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.writeBytes(("$" + section + "\n").getBytes(UTF_8));
    out.writeBytes(in.rest());
    return out.toByteArray();
  }
}
