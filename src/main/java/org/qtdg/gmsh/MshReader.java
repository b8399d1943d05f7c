package org.qtdg.gmsh;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.Optional;
import org.qtdg.mesh.MeshFile;

/** Reads MSH 2.2 and 4.1, text or binary, with nothing native. */
public final class MshReader {
  private MshReader() {}

  /** The content of a file; empty if it is MSH of a version that only Gmsh reads. */
  public static Optional<MeshFile> read(String name, byte[] bytes) {
    MshInput in = new MshInput(name, bytes);
    String section = in.nextSection();
    for (; !section.equals("MeshFormat"); section = in.nextSection()) {
      if (section.equals("NOD")) {
        return Optional.empty();
      }
      if (section.isEmpty()) {
        throw in.damaged(
            bytes.length == 0 ? "the file is empty" : "there is no $MeshFormat section");
      }
      in.skipSection();
    }
    double version = in.textReal();
    boolean binary = in.textInteger() != 0;
    long sizeOfSize = in.textInteger();
    boolean old = version >= 2 && version < 3;
    if (version >= 1 && version <= 4 && !old) {
      return Optional.empty();
    }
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
    MshContent content = new MshContent(in);
    readSections(in, content, old ? new Msh2Sections(in, content) : new Msh4Sections(in, content));
    return Optional.of(content.finish(name));
  }

  private static void readSections(MshInput in, MshContent content, MshSections sections) {
    for (String section = in.nextSection(); !section.isEmpty(); section = in.nextSection()) {
      if (section.equals("PhysicalNames")) {
        content.readNames();
        in.endSection();
      } else if (sections.read(section)) {
        in.endSection();
      } else {
        in.skipSection();
      }
    }
  }

  /**
   * The bytes of an MSH file as Gmsh needs them: UTF-8, and starting with its first section of
   * data.
   */
  static byte[] forGmsh(String name, byte[] bytes) {
    MshInput in = new MshInput(name, bytes);
    String section = in.nextSection();
    for (;
        !section.equals("MeshFormat") && !section.equals("NOD") && !section.isEmpty();
        section = in.nextSection()) {
      in.skipSection();
    }
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.writeBytes(("$" + section + "\n").getBytes(UTF_8));
    out.writeBytes(in.rest());
    return out.toByteArray();
  }
}
