package org.qtdg.casefile;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.qtdg.base.Place;
import org.qtdg.dg.Method;
import org.qtdg.gmsh.Meshing;
import org.qtdg.post.Line;
import org.qtdg.post.Probe;
import org.qtdg.problem.Model;

/**
 * A case, checked and typed.
 *
 * @param name what its result files are called
 * @param folder where its file is
 */
public record Settings(
    String name,
    Path folder,
    MeshSettings mesh,
    Model model,
    Method method,
    SolverSettings solver,
    OutputSettings output) {

  /**
   * The {@code [mesh]} table.
   *
   * @param axisymmetric where that was asked for, if it was
   */
  public record MeshSettings(Path file, Meshing meshing, Optional<Place> axisymmetric) {}

  /**
   * The {@code [solver]} table.
   *
   * @param tolerance for the relative residual
   */
  public record SolverSettings(String kind, double tolerance, Place place) {}

  /** The {@code [output]} table. */
  public record OutputSettings(
      List<String> formats, List<Probe> probes, List<Line> lines, Place place) {}
}
