package org.qtdg.casefile;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.qtdg.base.InputErrors;
import org.qtdg.base.Place;
import org.qtdg.base.Spelling;
import org.qtdg.casefile.Settings.MeshSettings;
import org.qtdg.casefile.Settings.OutputSettings;
import org.qtdg.casefile.Settings.SolverSettings;
import org.qtdg.dg.Method;
import org.qtdg.dg.Scheme;
import org.qtdg.gmsh.Mesher;
import org.qtdg.gmsh.Meshing;
import org.qtdg.mesh.Symmetry;
import org.qtdg.model.Unknown;
import org.qtdg.outcome.Caption;
import org.qtdg.outcome.Units;
import org.qtdg.post.Probe;
import org.qtdg.post.SampleLine;
import org.qtdg.problem.PartRegions;
import org.qtdg.space.Conservation;
import org.qtdg.space.SpaceKind;

/** Reads a whole case, with a method for each table. The defaults are here. */
final class SettingsReader {
  /**
   * With no tolerance given, the residual ends between these: six digits are more than a report
   * shows, and ten leave room above rounding.
   */
  private static final double LOOSEST = 1e-6;

  private static final double TIGHTEST = 1e-10;

  /** Gmsh's element types end at order 9. The other two limits only catch typing errors. */
  private static final int MAX_ORDER = 9;

  private static final int MAX_REFINE = 10;
  private static final int MAX_LINE_POINTS = 1_000_000;

  private final CaseDocument document;
  private final InputErrors mistakes = new InputErrors();
  private final Section root;
  private final Parameters parameters;
  private final Values values;

  SettingsReader(CaseDocument document) {
    this.document = document;
    root = new Section(document.root(), mistakes).allowing(CaseKeys.ROOT.names());
    DataNames names = new DataNames(root);
    parameters = new Parameters(root.section("parameters"), names, mistakes);
    values = new Values(parameters, names);
  }

  Settings read() {
    ModelReader models = new ModelReader(values, mistakes);
    Settings.MeshSettings mesh = mesh(root.section("mesh"));
    Optional<TimeReader> time =
        root.has("time")
            ? Optional.of(new TimeReader(root.section("time"), values))
            : Optional.empty();
    List<Unknown> unknowns =
        models.unknowns(
            root, mesh.meshing().glue(), time.map(table -> table.span(models.startsSteady(root))));
    Settings settings =
        new Settings(
            document.name(),
            document.folder(),
            document.file(),
            mesh,
            unknowns,
            values.names().data(),
            method(root.section("method")),
            solver(root.section("solver")),
            adapt(root.section("adapt")),
            time.map(TimeReader::settings),
            output(root.section("output")),
            document.statement(),
            Stream.of(
                    document.warnings().stream(),
                    values.names().warnings().stream(),
                    TemperatureScale.warning(
                        unknowns.get(unknowns.size() - 1).model(),
                        root.section("output").get("unit", SettingsReader::words).orElse(""))
                        .stream())
                .flatMap(warnings -> warnings)
                .toList(),
            Stream.concat(
                    values.names().remarks().stream(),
                    ModelReader.unusedInitials(root, unknowns.get(unknowns.size() - 1).model())
                        .stream())
                .toList());
    if (settings.adapt().isPresent() && settings.mesh().agglomerate() > 0) {
      mistakes.add(
          root.place("adapt"), "polytopes cannot be refined. Remove [adapt] or mesh.agglomerate.");
    }
    if (time.isPresent()) {
      refuseSteadyFeatures(settings);
    }
    parameters.requireUsed(document.addedParameters(), mistakes);
    mistakes.throwIfAny();
    return settings;
  }

  /** Reports each setting that serves steady cases alone. */
  private void refuseSteadyFeatures(Settings settings) {
    if (settings.method().space() != SpaceKind.POLYNOMIAL) {
      mistakes.add(
          root.section("method").place("space"),
          "a case with [time] needs the space \"polynomial\", since the others are built from the steady equation. Remove this key.");
    }
    if (root.has("adapt")) {
      mistakes.add(
          root.section("adapt").place("accuracy"),
          "[adapt] and --accuracy are not available with [time]. Remove them. The error bars show the accuracy: to narrow them, lower mesh.size or time.tolerance, or raise method.degree.");
    }
    if (root.section("equation").has("mean")) {
      mistakes.add(
          root.section("equation").place("mean"),
          "is not available with [time], where the initial value fixes the level of u. Remove it, and give equation.initial a value.");
    }
    if (settings.solver().kind().equals(SolverSettings.PETSC)) {
      mistakes.add(
          settings.solver().place(),
          "\"petsc\" and MPI are not available with [time]. Remove this key, and solve in one process.");
    }
  }

  private MeshSettings mesh(Section mesh) {
    mesh.allowing(CaseKeys.MESH.names());
    Section define = mesh.section("define");
    Map<String, Double> constants = new TreeMap<>();
    for (String name : define.keys()) {
      define.get(name, values::number).ifPresent(value -> constants.put(name, value));
    }
    Place place =
        mesh.place(
            Stream.of("define", "size", "order").filter(mesh::has).findFirst().orElse("file"));
    double scale = mesh.get("scale", values::positive).orElse(1.0);
    Symmetry revolved = mesh.get("axisymmetric", SettingsReader::axis).orElse(Symmetry.PLANE);
    boolean spherical = mesh.get("spherical", Values::flag).orElse(false);
    if (spherical && revolved != Symmetry.PLANE) {
      mistakes.add(
          mesh.place("spherical"),
          "a mesh is the section of a cylinder or of a sphere. Remove this or mesh.axisymmetric.");
    }
    Optional<Path> file =
        mesh.require(
            "file",
            "file = \"plate.geo\" under [mesh]",
            node ->
                existingFile(
                    node, "geo|msh|step|stp|iges|igs|brep", "geometries and meshes there"));
    OptionalDouble glue = mesh.get("glue", this::glue).orElse(OptionalDouble.empty());
    Optional<Boolean> join = mesh.get("join", Values::flag);
    if (join.orElse(false) && file.isPresent() && !Mesher.isCad(file.get())) {
      mistakes.add(
          mesh.place("join"),
          "applies to STEP, IGES and BREP files. Remove it. In a .geo, BooleanFragments joins solids"
              + (glue.isPresent() ? "." : ", and mesh.glue joins the parts of any mesh."));
    }
    return new MeshSettings(
        file.orElse(Path.of("")),
        new Meshing(
            mesh.get("size", values::positive).orElse(0.0) / scale,
            mesh.get("order", node -> values.integer(node, 1, MAX_ORDER)).orElse(0),
            mesh.get("refine", node -> values.integer(node, 0, MAX_REFINE)).orElse(0),
            constants,
            Map.of(),
            place,
            scale,
            join.orElse(!mesh.has("glue")),
            glue),
        claims(),
        mesh.get("agglomerate", node -> values.integer(node, 1, Integer.MAX_VALUE)).orElse(0),
        spherical ? Symmetry.SPHERICAL : revolved,
        mesh.place(spherical ? "spherical" : "axisymmetric"));
  }

  private List<PartRegions.Claim> claims() {
    Section ofFlow = root.section("flow").section("region");
    for (String name : ofFlow.keys()) {
      if (ofFlow.section(name).has("parts")) {
        mistakes.add(
            ofFlow.section(name).place("parts"),
            "the flow has the case's own regions. Move this key to [region."
                + Keys.quote(name)
                + "].");
      }
    }
    Section regions = root.section("region");
    return regions.keys().stream()
        .map(
            name ->
                new PartRegions.Claim(
                    name,
                    regions.section(name).get("parts", SettingsReader::parts).orElse(List.of()),
                    regions.section(name).place("parts")))
        .toList();
  }

  private static List<String> parts(Node node) {
    if (node.asList().isEmpty()) {
      throw node.mustBe("names or patterns, as in parts = [\"bolt*\", \"nut\"]");
    }
    return node.asList().stream().map(SettingsReader::words).toList();
  }

  private static Symmetry axis(Node node) {
    if (node instanceof Node.Flag flag) {
      return flag.value() ? Symmetry.AXISYMMETRIC : Symmetry.PLANE;
    }
    return switch (node instanceof Node.Word ? Values.keyword(node) : "") {
      case "x" -> Symmetry.AXISYMMETRIC_ABOUT_X;
      case "y" -> Symmetry.AXISYMMETRIC;
      default -> throw node.mustBe("the axis, \"x\" or \"y\", or true or false without quotes");
    };
  }

  private OptionalDouble glue(Node node) {
    return node instanceof Node.Flag flag
        ? (flag.value() ? OptionalDouble.of(0) : OptionalDouble.empty())
        : OptionalDouble.of(values.positive(node));
  }

  static Path existingFile(Node node, String extensions, String kind) {
    Path file = Values.path(node);
    if (!Files.isRegularFile(file) && file.toString().chars().anyMatch(Character::isISOControl)) {
      throw node.mistake(
          "in double quotes a backslash starts an escape, such as \\t for a tab. Write the path with / or in 'single quotes'.");
    }
    if (!Files.isRegularFile(file)) {
      String[] beside = file.toAbsolutePath().resolveSibling(".").toFile().list();
      List<String> others =
          Arrays.stream(beside == null ? new String[0] : beside)
              .filter(name -> name.matches("(?i).*\\.(" + extensions + ")"))
              .sorted()
              .toList();
      throw node.mistake(
          "there is no file "
              + file
              + ". A path in a case file is relative to that file. "
              + Spelling.advice(String.valueOf(file.getFileName()), others, kind));
    }
    return file;
  }

  private Method method(Section method) {
    method.allowing(CaseKeys.METHOD.names());
    return new Method(
        method.get("degree", node -> values.integer(node, 1, Method.MAX_DEGREE)).orElse(3),
        method
            .get("space", node -> Values.choice(node, SpaceKind.values()))
            .orElse(root.has("time") ? SpaceKind.POLYNOMIAL : SpaceKind.QUASI_TREFFTZ),
        method.get("scheme", node -> Values.choice(node, Scheme.values())).orElse(Scheme.SIPG),
        method.get("penalty", this::penalty).orElse(OptionalDouble.empty()),
        method.get("conservative", SettingsReader::conservation).orElse(Conservation.AUTO));
  }

  private static Conservation conservation(Node node) {
    if (node instanceof Node.Flag flag) {
      return flag.value() ? Conservation.ALWAYS : Conservation.NEVER;
    }
    if (Values.isAuto(node)) {
      return Conservation.AUTO;
    }
    throw node.mustBe("\"auto\", or true or false without quotes");
  }

  private OptionalDouble penalty(Node node) {
    return Values.isAuto(node) ? OptionalDouble.empty() : OptionalDouble.of(values.positive(node));
  }

  private SolverSettings solver(Section solver) {
    solver.allowing(CaseKeys.SOLVER.names());
    Optional<Double> tolerance = solver.get("tolerance", values::fraction);
    return new SolverSettings(
        solver.get("kind", Values::keyword).orElse("auto"),
        tolerance.orElse(TIGHTEST),
        tolerance.orElse(LOOSEST),
        solver.get("petsc_options", Values::text).orElse(""),
        solver.place("kind"));
  }

  private Optional<Settings.AdaptSettings> adapt(Section adapt) {
    adapt.allowing(CaseKeys.ADAPT.names());
    int most =
        adapt
            .get("max_unknowns", node -> values.integer(node, 1, Integer.MAX_VALUE))
            .orElse(1_000_000);
    if (root.has("adapt")
        && !root.has("time")
        && !adapt.has("tolerance")
        && !adapt.has("accuracy")) {
      mistakes.add(
          adapt.place(), "'accuracy' or 'tolerance' is missing. Add one, as in accuracy = 1e-3.");
    }
    if (adapt.has("targets") && !adapt.has("accuracy")) {
      mistakes.add(
          adapt.place("targets"), "targets need an accuracy. Add it, as in accuracy = 1e-3.");
    }
    // A penalty that the user gives suits only one degree.
    boolean free =
        !root.section("method").has("degree")
            && root.section("method")
                .get("penalty", this::penalty)
                .orElse(OptionalDouble.empty())
                .isEmpty();
    return !root.has("adapt")
        ? Optional.empty()
        : Optional.of(
            new Settings.AdaptSettings(
                adapt.get("tolerance", values::positive).orElse(Double.POSITIVE_INFINITY),
                adapt
                    .get("accuracy", node -> OptionalDouble.of(values.fraction(node)))
                    .orElse(OptionalDouble.empty()),
                adapt
                    .get("targets", node -> node.asList().stream().map(Values::text).toList())
                    .orElse(List.of()),
                free,
                most,
                adapt.place("targets")));
  }

  private OutputSettings output(Section output) {
    output.allowing(CaseKeys.OUTPUT.names());
    Section probes = output.section("probes");
    Section lines = output.section("lines");
    List<String> formats =
        output
            .get("formats", node -> node.asList().stream().map(Values::keyword).distinct().toList())
            .orElse(List.of("pos", "vtu"));
    return new OutputSettings(
        formats,
        output.get("estimate", Values::flag).orElse(!formats.isEmpty()),
        probes.keys().stream()
            .flatMap(
                name ->
                    probes
                        .get(name, node -> new Probe(name, values.point(node), node.place()))
                        .stream())
            .toList(),
        lines.keys().stream().map(name -> line(name, lines.section(name))).toList(),
        output.get("bounds", this::bounds),
        output
            .get("degree", node -> OptionalInt.of(values.integer(node, 1, Method.MAX_DEGREE)))
            .orElse(OptionalInt.empty()),
        new Caption(
            output.get("title", SettingsReader::words).orElse(document.name()),
            output.get("quantity", SettingsReader::words).orElse("u"),
            output.get("unit", SettingsReader::words).orElse(""),
            labels(output.section("units")),
            output.get("range", this::range).orElse(List.of())),
        output.place("formats"));
  }

  private static Units.Labels labels(Section units) {
    units.allowing(CaseKeys.UNITS.names());
    return new Units.Labels(
        units.get("length", Values::text).orElse(""),
        units.get("flux", Values::text).orElse(""),
        units.get("time", Values::text).orElse(""));
  }

  private List<Double> range(Node node) {
    List<Double> range =
        node instanceof Node.Array list
            ? list.items().stream().map(values::number).toList()
            : List.of();
    if (range.size() != 2 || !(range.get(0) < range.get(1))) {
      throw node.mistake(
          "must be the values at the two ends of the colours, the lower first, as in [20, 80].");
    }
    return range;
  }

  /** Text for a caption. A number counts, since --set reads the title 2024 as one. */
  private static String words(Node node) {
    return node instanceof Node.Numeral ? node.display() : Values.text(node);
  }

  private Settings.Bounds bounds(Node node) {
    if (Values.isAuto(node)) {
      return new Settings.Bounds(List.of(), node.place());
    }
    List<Double> range =
        node instanceof Node.Array list
            ? list.items().stream()
                .map(
                    item ->
                        item instanceof Node.Numeral number ? number.value() : values.number(item))
                .toList()
            : List.of();
    if (range.size() != 2 || !(range.get(0) < range.get(1))) {
      throw node.mistake(
          "must be \"auto\", or the least and the greatest value, as in [0, 1] or [0, inf].");
    }
    return new Settings.Bounds(range, node.place());
  }

  private SampleLine line(String name, Section line) {
    line.allowing(CaseKeys.LINE.names());
    if (name.isEmpty()
        || name.length() > 100
        || name.chars().anyMatch(c -> c < ' ' || "/\\:*?\"<>|".indexOf(c) >= 0)) {
      mistakes.add(
          line.place(),
          "a line's name becomes part of a file's name. Keep it short, and leave out / \\ : * ? \" < > |.");
    }
    return new SampleLine(
        name,
        line.require("from", "from = [0, 0.5]", values::point).orElse(new double[0]),
        line.require("to", "to = [1, 0.5]", values::point).orElse(new double[0]),
        line.get("points", node -> values.integer(node, 2, MAX_LINE_POINTS)).orElse(200),
        line.place());
  }
}
