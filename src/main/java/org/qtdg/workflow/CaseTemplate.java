package org.qtdg.workflow;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.qtdg.base.InputException;
import org.qtdg.base.Text;
import org.qtdg.base.Warning;
import org.qtdg.base.Workers;
import org.qtdg.casefile.CaseDocument;
import org.qtdg.casefile.Keys;
import org.qtdg.casefile.Settings;
import org.qtdg.geometry.Points;
import org.qtdg.gmsh.Mesher;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Group;
import org.qtdg.mesh.Mesh;
import org.qtdg.model.Model;
import org.qtdg.outcome.CaseCheck;
import org.qtdg.output.report.Table;
import org.qtdg.problem.Problem;
import org.qtdg.problem.check.InflowCheck;
import org.qtdg.problem.check.InflowCheck.Row;

/**
 * A first case file for a bare geometry or mesh, which runs as it is.
 *
 * @param groups the physical groups, for the user to see
 * @param warnings on the mesh
 */
public record CaseTemplate(String text, Table groups, List<Warning> warnings) {
  /** Gmsh reads CAD files in millimetres. */
  private static final String CAD_SCALE = "1e-3";

  private static final String CONDITIONS =
      """
      # Each boundary table takes one condition. n points out of the domain.
      #   dirichlet = 1                               u = g
      #   neumann = 0                                 -K grad u . n = g
      #   robin = { coefficient = 10, ambient = 0 }   -K grad u . n = coefficient (u - ambient)
      #   total_flux = -1                             (-K grad u + beta u) . n = g
      #   inflow = 1 with outflow = 0                 dirichlet where the flow enters, else neumann
      #   periodic = "other group"
      #   supply = 400                                a total that enters; regions take it too
      #   radiation = { emissivity = 0.9, ambient = 300 }
      # supply, neumann, robin and radiation add up in one table. u may stand in them, and in diffusion and source.
      """;

  private static final String END =
      """

      [method]
      degree = 3

      [output]
      formats = ["pos", "vtu"]  # "html" adds a report
      # title = "Wall W3"  # for reports and pictures, with quantity = "Temperature" and unit = "K"
      # probes = { A = %s }
      """;

  /**
   * A template for a velocity given as a TOML list, if any. Inflow faces then get a Dirichlet
   * condition, and the others a Neumann one.
   */
  public static CaseTemplate of(Path file, Optional<String> velocity, Workflow workflow) {
    CaseDocument bare = bare(file);
    Settings settings =
        velocity
            .map(list -> bare.set("equation.velocity", list, "--velocity"))
            .orElse(bare)
            .settings();
    Problem problem = Problem.of(workflow.mesh(settings), settings.model());
    try (Workers workers = new Workers(1)) {
      List<Row> rows = InflowCheck.of(problem, 3, workers).rows();
      String text = text(file, velocity, problem, rows, velocity.isPresent());
      try {
        Settings written = CaseDocument.parse(text, file).settings();
        CheckedProblem.of(
            Problem.of(problem.mesh(), written.model()), written.method(), false, false, workers);
      } catch (InputException nothingFlowsIn) {
        text = text(file, velocity, problem, rows, false);
      }
      return new CaseTemplate(text, groups(problem.mesh(), rows), problem.mesh().warnings());
    }
  }

  private static CaseDocument bare(Path file) {
    return CaseDocument.empty(Text.stem(file))
        .set("mesh.file", Keys.string(file.toString()), "the mesh")
        .set("mesh.scale=" + (Mesher.isCad(file) ? CAD_SCALE : "1"))
        .set("equation.diffusion=1")
        .set("boundary.*.dirichlet=0");
  }

  /** A template with a potential flow between two groups, given as {@code INLET,OUTLET}. */
  public static CaseTemplate withFlow(Path file, String ends, Workflow workflow) {
    List<String> tables =
        Arrays.stream(ends.split(",", -1))
            .map(name -> "flow.boundary." + Keys.quote(name.strip()))
            .toList();
    if (!ends.matches("[^,]*[^,\\s][^,]*,[^,]*[^,\\s][^,]*")
        || Text.fold(tables.get(0)).equals(Text.fold(tables.get(1)))) {
      throw new InputException(
          "--flow "
              + Text.excerpt(ends)
              + ": name two boundary groups, as in --flow inlet,outlet.");
    }
    CaseCheck caseCheck =
        workflow.caseCheck(
            bare(file)
                .set(tables.get(0) + ".neumann", "-1", "--flow")
                .set(tables.get(1) + ".dirichlet", "0", "--flow")
                .set("equation.velocity", "flow", "--flow")
                .settings());
    List<Row> rows = caseCheck.inflow().rows();
    return new CaseTemplate(
        text(
                file,
                Optional.of("\"flow\"  # for heat, times the density and the heat capacity"),
                caseCheck.problem(),
                rows,
                true)
            + "\n# A potential flow, which is solved first. It slips along all other faces.\n["
            + tables.get(0)
            + "]\nneumann = -1  # a speed of 1 into the domain; or a flow rate, as in supply = 1\n\n["
            + tables.get(1)
            + "]\ndirichlet = 0  # the head\n",
        groups(caseCheck.mesh(), rows),
        caseCheck.mesh().warnings());
  }

  private static String text(
      Path file, Optional<String> velocity, Problem problem, List<Row> rows, boolean byFlow) {
    Mesh mesh = problem.mesh();
    StringBuilder text =
        new StringBuilder(
            "[mesh]\nfile = " + Keys.string(String.valueOf(file.getFileName())) + "\n");
    boolean cad = Mesher.isCad(file);
    double[][] box = mesh.bounds();
    text.append(
        cad
            ? "scale = "
                + CAD_SCALE
                + "  # the file is read in millimetres, and the case is in metres\n# join = false  # keeps solids that touch apart\n"
            : "");
    text.append(
        Mesher.isGeometry(file)
            ? "# size = "
                + Text.number(Points.distance(box[0], box[1]) / 20, 1)
                + "  # the largest cell size\n# order = 3   # of curved cells; by default 4 in 2D and 2 in 3D\n"
            : "");
    text.append(
        "\n[parameters]  # names for use in any expression\nk = 1\n\n[equation]  # div(-K grad u + beta u) + sigma u = f\ndiffusion = \"k\"\n");
    text.append(
        velocity
            .map(list -> "velocity = " + list)
            .orElse(
                "# velocity = "
                    + Collections.nCopies(mesh.embedding().aligned() ? mesh.dimension() : 3, 0)));
    text.append("\nreaction = 0\nsource = ").append(byFlow ? 0 : 1).append('\n');
    for (Map.Entry<String, Integer> region : regions(mesh).entrySet()) {
      String name = Keys.quote(region.getKey());
      text.append("\n[region." + name + "]  # " + region.getValue() + " cells\n# diffusion = 1\n");
    }
    text.append(cad ? CadListing.partsExample(mesh) : "");
    text.append('\n').append(CONDITIONS);
    text.append(cad ? CadListing.faces(mesh) : "");
    Map<String, List<Face>> faces = problem.faceGroups();
    Set<Face> taken = new HashSet<>();
    boolean rest = false;
    for (Row row : rows) {
      List<Face> own = requireNonNull(faces.get(row.name()));
      String table = "[boundary." + Keys.quote(row.name()) + "]";
      if (row.name().equals(Model.OTHERS)) {
        rest = true;
      } else if (own.isEmpty() || !own.stream().allMatch(Face::isBoundary)) {
        text.append("\n# ")
            .append(table)
            .append(
                own.isEmpty()
                    ? " has no faces.\n"
                    : " has interior faces, and takes no condition. For a contact: [interface."
                        + Keys.quote(row.name())
                        + "] with resistance = 1e-4\n");
        rest |= own.stream().anyMatch(Face::isBoundary);
      } else if (own.stream().anyMatch(taken::contains)) {
        text.append("\n# ")
            .append(table)
            .append(" shares faces with a group above, and a face takes one condition.\n");
        rest = true;
      } else {
        taken.addAll(own);
        text.append("\n" + table + "  # " + faces(row));
        text.append(byFlow ? condition(row) : "\ndirichlet = 0\n");
      }
    }
    text.append(
        rest
            ? "\n[boundary.\"*\"]  # all other faces\n"
                + (byFlow ? "inflow = 1\noutflow = 0\n" : "dirichlet = 0\n")
            : "");
    String centre = mesh.embedding().describe(mesh.cell(mesh.cells().size() / 2).centre());
    return text
        + END.replace("%s", centre.replace('(', '[').replace(')', ']'))
        + (cad ? "units = { length = \"m\" }  # labels only; for heat, add flux = \"W\"\n" : "");
  }

  private static String faces(Row row) {
    return row.faces() + (row.faces() == 1 ? " face" : " faces");
  }

  private static String condition(Row row) {
    if (row.inflow() == 0) {
      return (row.outflow() > 0 ? ", where the flow leaves" : ", along the flow")
          + "\nneumann = 0\n";
    }
    return row.outflow() == 0
        ? ", where the flow enters\ndirichlet = 1\n"
        : ", where the flow both enters and leaves\ninflow = 1\noutflow = 0\n";
  }

  private static Map<String, Integer> regions(Mesh mesh) {
    Map<String, Integer> cells = new TreeMap<>();
    mesh.cells()
        .forEach(
            cell -> Group.names(cell.groups()).forEach(name -> cells.merge(name, 1, Integer::sum)));
    return cells;
  }

  private static Table groups(Mesh mesh, List<Row> rows) {
    List<List<String>> lines = new ArrayList<>();
    regions(mesh).forEach((name, cells) -> lines.add(List.of(name, "region", cells + " cells")));
    rows.forEach(
        row -> lines.add(List.of(row.name(), row.isOpen() ? "boundary" : "interior", faces(row))));
    return new Table(
        (Mesher.isCad(Path.of(mesh.name())) ? "Parts of " : "Physical groups of ") + mesh.name(),
        List.of("name", "kind", "size"),
        lines);
  }
}
