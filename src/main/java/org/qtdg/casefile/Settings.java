package org.qtdg.casefile;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.qtdg.base.Place;
import org.qtdg.base.Warning;
import org.qtdg.data.DataField;
import org.qtdg.dg.Method;
import org.qtdg.gmsh.Mesher;
import org.qtdg.gmsh.Meshing;
import org.qtdg.mesh.Symmetry;
import org.qtdg.model.Model;
import org.qtdg.model.Unknown;
import org.qtdg.outcome.Caption;
import org.qtdg.outcome.Statement;
import org.qtdg.post.Probe;
import org.qtdg.post.SampleLine;
import org.qtdg.problem.PartRegions;
import org.qtdg.reader.MeshFormats;

/**
 * A case, checked and typed.
 *
 * @param name what its result files are called
 * @param folder where its file is
 * @param file none for a case that was built in code
 * @param unknowns in the order in which they are solved, with the case's own u last
 * @param statement every key that was given, with its value, for reports
 * @param warnings on how it was written
 * @param remarks lines for the report on how data were read, and on keys that have no effect
 */
public record Settings(
    String name,
    Path folder,
    Optional<Path> file,
    MeshSettings mesh,
    List<Unknown> unknowns,
    DataSettings data,
    Method method,
    SolverSettings solver,
    Optional<AdaptSettings> adapt,
    Optional<TimeSettings> time,
    OutputSettings output,
    Statement statement,
    List<Warning> warnings,
    List<String> remarks) {

  /** The case's own u. */
  public Unknown mainUnknown() {
    return unknowns.get(unknowns.size() - 1);
  }

  /** The unknowns that are solved before the case's own. */
  public List<Unknown> earlierUnknowns() {
    return unknowns.subList(0, unknowns.size() - 1);
  }

  /** The problem of the case's own u. */
  public Model model() {
    return mainUnknown().model();
  }

  /** Every file that the run reads, and that no result may therefore replace. */
  public List<Path> inputs() {
    List<Path> inputs = meshInputs();
    file.ifPresent(inputs::add);
    inputs.addAll(data.files);
    data.files.stream().distinct().map(MeshFormats::linked).forEach(inputs::addAll);
    return inputs;
  }

  private List<Path> meshInputs() {
    List<Path> inputs = new ArrayList<>(Mesher.inputs(mesh.file));
    inputs.addAll(MeshFormats.linked(mesh.file));
    return inputs;
  }

  /** Equal for cases that can share a mesh. It changes with each file that the geometry reads. */
  public String meshKey() {
    Meshing m = mesh.meshing;
    return List.of(
            mesh.file.toAbsolutePath(),
            meshInputs().stream()
                .map(Path::toFile)
                .map(input -> List.of(input, input.lastModified(), input.length()))
                .toList(),
            m.size(),
            m.order(),
            m.refine(),
            m.define(),
            m.panel(),
            m.scale(),
            m.join(),
            Mesher.isCad(mesh.file) ? m.glue() : "",
            PartRegions.key(mesh.regions, Mesher.isCad(mesh.file)),
            mesh.agglomerate,
            mesh.symmetry,
            adapt.isPresent())
        .toString();
  }

  /** With the values that the geometry's parameters have in Gmsh's window. */
  public Settings withPanel(Map<String, Double> values) {
    MeshSettings changed =
        new MeshSettings(
            mesh.file,
            mesh.meshing.withPanel(values),
            mesh.regions,
            mesh.agglomerate,
            mesh.symmetry,
            mesh.place);
    return new Settings(
        name, folder, file, changed, unknowns, data, method, solver, adapt, time, output, statement,
        warnings, remarks);
  }

  /** With another degree. */
  public Settings withDegree(int degree) {
    return new Settings(
        name,
        folder,
        file,
        mesh,
        unknowns,
        data,
        new Method(
            degree, method.space(), method.scheme(), method.penalty(), method.conservation()),
        solver,
        adapt,
        time,
        output,
        statement,
        warnings,
        remarks);
  }

  /** With this format among those that are written. */
  public Settings withFormat(String format) {
    List<String> formats =
        Stream.concat(output.formats.stream(), Stream.of(format)).distinct().toList();
    return new Settings(
        name,
        folder,
        file,
        mesh,
        unknowns,
        data,
        method,
        solver,
        adapt,
        time,
        new OutputSettings(
            formats,
            output.estimate,
            output.probes,
            output.lines,
            output.bounds,
            output.degree,
            output.caption,
            output.place),
        statement,
        warnings,
        remarks);
  }

  /**
   * The {@code [adapt]} table.
   *
   * @param tolerance for the estimated relative error; infinite if none is given
   * @param accuracy for the targets' error bars, as a share of each
   * @param targets keys of the summary; none for the usual ones
   * @param degreeIsFree whether the case leaves the degree open
   */
  public record AdaptSettings(
      double tolerance,
      OptionalDouble accuracy,
      List<String> targets,
      boolean degreeIsFree,
      int mostUnknowns,
      Place place) {}

  /**
   * The {@code [mesh]} table.
   *
   * @param meshing in the file's own unit
   * @param regions the parts that each region's table claims
   * @param agglomerate about how many polytopes to make, or 0
   * @param place where the symmetry was asked for
   */
  public record MeshSettings(
      Path file,
      Meshing meshing,
      List<PartRegions.Claim> regions,
      int agglomerate,
      Symmetry symmetry,
      Place place) {}

  /**
   * The {@code [solver]} table.
   *
   * @param tolerance for the relative residual
   * @param loosest the residual at which an iteration may stop if the discretisation error is far
   *     larger
   */
  public record SolverSettings(
      String kind, double tolerance, double loosest, String petscOptions, Place place) {
    /** The kind that runs across MPI ranks. */
    public static final String PETSC = "petsc";

    /** With this tolerance, if it is the looser. */
    public SolverSettings to(double looser) {
      return new SolverSettings(
          kind, Math.max(tolerance, looser), Math.max(tolerance, looser), petscOptions, place);
    }

    /** With no early stop, for a solution that is built on. */
    public SolverSettings fixed() {
      return to(0);
    }
  }

  /**
   * The {@code [data]} table.
   *
   * @param fields in the order of their inputs
   * @param files those of the functions too
   */
  public record DataSettings(List<DataField> fields, List<Path> files) {}

  /** The {@code [output]} table. */
  public record OutputSettings(
      List<String> formats,
      boolean estimate,
      List<Probe> probes,
      List<SampleLine> lines,
      Optional<Bounds> bounds,
      OptionalInt degree,
      Caption caption,
      Place place) {}

  /**
   * {@code output.bounds}.
   *
   * @param range the least and the greatest value; empty if the maximum principle is to give them
   */
  public record Bounds(List<Double> range, Place place) {}
}
