package org.qtdg.api;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Set;
import java.util.function.Consumer;
import org.qtdg.base.InputException;
import org.qtdg.base.Progress;
import org.qtdg.base.Warning;
import org.qtdg.gmsh.Meshing;

/** Turns a kind of file into a mesh. It is chosen by the extension of {@code mesh.file}. */
public interface MeshImporter extends Extension {
  /** The extensions that it reads, in lower case and without the dot. */
  Set<String> extensions();

  /** Whether the file is a geometry, so that this importer applies all of the meshing settings. */
  default boolean meshes(Path file) {
    return false;
  }

  /**
   * The mesh as the bytes of an MSH file, of version 2.2 or 4.1. A mistake in the file is an {@link
   * InputException}; a warning goes to {@code warn}.
   */
  byte[] read(Path file, Meshing meshing, Progress progress, Consumer<Warning> warn)
      throws IOException;
}
