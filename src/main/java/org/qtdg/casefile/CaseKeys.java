package org.qtdg.casefile;

import static org.qtdg.casefile.CaseKey.ANY;
import static org.qtdg.casefile.CaseKey.choice;
import static org.qtdg.casefile.CaseKey.scalar;
import static org.qtdg.casefile.CaseKey.table;
import static org.qtdg.casefile.CaseKey.typed;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.qtdg.base.Text;
import org.qtdg.dg.Scheme;
import org.qtdg.model.Advection;
import org.qtdg.model.Condition;
import org.qtdg.model.Model;
import org.qtdg.model.Term;
import org.qtdg.space.SpaceKind;

/**
 * Every key of a case file. The readers allow these alone, and {@link CaseSchema} tells editors of
 * them.
 */
final class CaseKeys {
  static final CaseKey MESH =
      table(
          "mesh",
          "The geometry or mesh.",
          typed("file", "A .geo, STEP, .msh or other mesh file, relative to this one.", "string"),
          scalar("size", "The largest cell size."),
          scalar("order", "The order of curved cells."),
          scalar("refine", "How many times each cell is halved."),
          scalar(ANY, "Constants of the geometry.").under("define"),
          scalar("agglomerate", "About how many polytopes to merge the cells into."),
          typed(
              "axisymmetric",
              "The axis of a solid of revolution: \"x\", or \"y\" or true, where x is the radius.",
              "boolean",
              "string"),
          typed("spherical", "In 1D, whether x is the radius of a sphere.", "boolean"),
          scalar("scale", "Multiplies the file's coordinates."),
          typed(
              "join",
              "Whether solids that touch in a STEP, IGES or BREP file share their faces; by default true, unless glue is given.",
              "boolean"),
          typed(
              "glue",
              "Joins parts that touch; a number is the widest gap to close.",
              "boolean",
              "number",
              "string"));

  private static final CaseKey TERMS =
      table(ANY, "Terms that hold in a group of cells.")
          .with(
              Arrays.stream(Term.values())
                  .filter(term -> term != Term.INITIAL)
                  .map(CaseKeys::term)
                  .toList())
          .with(List.of(scalar("supply", "A total that enters, spread evenly.")));

  static final CaseKey REGION =
      TERMS.with(
          List.of(
              term(Term.INITIAL),
              typed(
                  "parts",
                  "The parts that make up the region, by name, number or pattern, as in [\"bolt*\", \"nut\"].",
                  "array",
                  "string"),
              scalar("dirichlet", "The value at which the whole region is held.")));
  static final CaseKey EQUATION =
      table("equation", "c du/dt + div(-K grad u + beta u) + sigma u = f")
          .with(TERMS.inner())
          .with(
              List.of(
                  scalar(
                      "initial",
                      "u at the start, \"steady\" or \"from-exact\". Without [time], where a nonlinear iteration starts."),
                  scalar("mean", "The mean of u, where only fluxes are given."),
                  choice(
                      "advection",
                      "div(beta u), or if convective beta . grad u.",
                      Advection.values())));

  static final CaseKey BOUNDARY =
      table(ANY, "The condition on a group of faces; \"*\" stands for all others.")
          .with(Condition.Kind.all().stream().flatMap(CaseKeys::condition).toList())
          .with(
              List.of(
                  typed(
                      "floating", "Whether u has one unknown value on the whole group.", "boolean"),
                  typed(
                      "of",
                      "Picks the outer faces of a region, or of a list of them.",
                      "string",
                      "integer",
                      "array"),
                  typed(
                      "faces",
                      "Picks whole faces of the geometry: those on all of which a comparison holds, or by number, as in [7, 12].",
                      "string",
                      "integer",
                      "array"),
                  typed(
                      "color",
                      "Picks the faces of this colour in a CAD file, as in \"#ff0000\".",
                      "string"),
                  scalar("where", "Defines the group by a comparison, as in \"x < 1e-9\".")));

  static final CaseKey GAP_RADIATION =
      table(
          "radiation",
          "Radiation across a gap, beside what a given resistance conducts.",
          scalar("emissivity", "That of the two faces together."),
          scalar("zero", "Absolute zero in the units of u."),
          scalar("constant", "Stefan and Boltzmann's, for other units than SI."));
  static final CaseKey INTERFACE =
      table(
              ANY,
              "What holds on a group of interior faces.",
              typed("between", "The regions on its two sides.", "array"),
              GAP_RADIATION)
          .with(Arrays.stream(Model.Interface.Datum.values()).map(CaseKeys::datum).toList());

  static final CaseKey POINT =
      table(
          ANY,
          "A source at a point.",
          typed("at", "Its coordinates, unless it is a physical group.", "array"),
          scalar("supply", "The total that enters."));

  private static final List<CaseKey> MODEL =
      List.of(
          EQUATION,
          REGION.under("region"),
          BOUNDARY.under("boundary"),
          INTERFACE.under("interface"),
          POINT.under("point"));

  static final CaseKey FLOW =
      table(
              "flow",
              "A potential or Darcy flow, which is solved first.",
              typed("regions", "Where it flows; by default everywhere.", "array", "string"))
          .with(MODEL);

  static final CaseKey DATUM =
      table(
          ANY,
          "Fields and functions from files or tables, for use in any expression.",
          typed("file", "A field, a table or a raster, relative to this file.", "string"),
          typed("array", "The field's name, if the file has several.", "string"),
          typed("time", "Which time of a .pvd. By default its last.", "number"),
          typed("scale", "Multiplies the file's coordinates.", "number"),
          typed("sheet", "The sheet of a workbook, if several hold a table.", "string"),
          typed("argument", "The column that a function is of.", "string"),
          typed(
              "no_data",
              "The mark of a missing value, such as -9999, or a list of them.",
              "number",
              "array"),
          choice("outside", "What a point beyond the data gets.", DataReader.Outside.values()),
          typed("table", "A function, as rows of two numbers.", "array"));

  static final CaseKey METHOD =
      table(
          "method",
          "The discretisation.",
          scalar("degree", "That of the polynomials."),
          choice("space", "The functions in each cell.", SpaceKind.values()),
          choice("scheme", "The interior penalty scheme.", Scheme.values()),
          scalar("penalty", "A number, or \"auto\"."),
          typed(
              "conservative",
              "Whether each space gets the constant: true, false or \"auto\".",
              "boolean",
              "string"));

  static final CaseKey SOLVER =
      table(
          "solver",
          "The linear solver.",
          typed("kind", "\"auto\", or one that 'qtdg plugins' lists.", "string"),
          scalar("tolerance", "For the relative residual."),
          typed("petsc_options", "As on PETSc's command line.", "string"));

  static final CaseKey ADAPT =
      table(
          "adapt",
          "Adaptive refinement.",
          scalar("tolerance", "Refines until the estimated relative error is below this."),
          scalar("accuracy", "Refines until each target's error bar is below this share of it."),
          typed("targets", "Keys of the summary, such as \"probes.A\".", "array", "string"),
          scalar("max_unknowns", "Refinement stops at so many unknowns."));

  static final CaseKey TIME =
      table(
          "time",
          "Makes the case transient.",
          scalar("start", "When the run starts; by default 0."),
          scalar("end", "When it ends."),
          typed(
              "until",
              "Stops sooner, when a figure passes a value, as in \"probes.core < 500\".",
              "string"),
          typed(
              "outputs",
              "How many equal intervals lie between written fields, or a list of times.",
              "number",
              "string",
              "array"),
          scalar(
              "tolerance",
              "For the error that stepping accumulates, as a share of the range of u."),
          scalar("step", "A fixed step, in place of the tolerance."));

  static final CaseKey LINE =
      table(
          ANY,
          "Lines along which u is sampled.",
          typed("from", "Where it starts.", "array"),
          typed("to", "Where it ends.", "array"),
          scalar("points", "How many samples."));

  static final CaseKey UNITS =
      table(
          "units",
          "Labels, from which those of all figures follow. They convert nothing.",
          typed("length", "That of the coordinates after mesh.scale, such as \"m\".", "string"),
          typed("flux", "That of a whole flux in a solid, such as \"W\" or \"kg/s\".", "string"),
          typed("time", "That of t, such as \"s\".", "string"));

  static final CaseKey OUTPUT =
      table(
          "output",
          "What is written.",
          typed(
              "formats",
              "Any of \"pos\", \"vtu\", \"html\" and plugins' formats.",
              "array",
              "string"),
          typed("estimate", "Whether to estimate the error, and give error bars.", "boolean"),
          typed(ANY, "Points at which u is reported.", "array").under("probes"),
          LINE.under("lines"),
          scalar("degree", "That of the polynomials in the .vtu and .pos."),
          typed(
              "bounds",
              "The written field is kept within these two values, or \"auto\".",
              "array",
              "string"),
          scalar("title", "For reports and pictures."),
          scalar("quantity", "What u is, such as \"Temperature\"."),
          scalar("unit", "That of u. It is a label, and converts nothing."),
          UNITS,
          typed("range", "The values at the two ends of the colours in pictures.", "array"));

  static final CaseKey ROOT =
      table(
              "qtdg",
              "A case for qtdg.",
              MESH,
              scalar(ANY, "Names for use in any expression.").under("parameters"))
          .with(MODEL)
          .with(List.of(FLOW, DATUM.under("data"), TIME, METHOD, SOLVER, ADAPT, OUTPUT));

  private CaseKeys() {}

  private static CaseKey term(Term term) {
    String name = Text.label(term);
    return switch (term) {
      case DIFFUSION ->
          typed(name, "K: a scalar, a diagonal or a matrix.", "number", "string", "array");
      case VELOCITY ->
          typed(
              name,
              "beta: a list, or a vector times a scalar, as in \"2 * flow\".",
              "number",
              "string",
              "array");
      case REACTION -> scalar(name, "sigma.");
      case SOURCE -> scalar(name, "f, or \"from-exact\".");
      case CAPACITY -> scalar(name, "c, which is required with [time]. It may be 0.");
      case INITIAL -> scalar(name, "u at the start, or \"from-exact\".");
      case EXACT -> scalar(name, "The solution, if it is known.");
    };
  }

  private static CaseKey datum(Model.Interface.Datum datum) {
    return scalar(
        Text.label(datum),
        switch (datum) {
          case RESISTANCE -> "The jump of u for each unit of diffusive flux.";
          case RATIO -> "A partition coefficient.";
          case SUPPLY -> "A total that enters.";
          case SOURCE -> "What enters for each unit of area.";
          case DIRICHLET -> "The value at which both sides are held.";
        });
  }

  private static Stream<CaseKey> condition(Condition.Kind kind) {
    List<CaseKey> keys =
        kind.keys().stream()
            .map(key -> scalar(key.last(), "As in " + key.example() + "."))
            .toList();
    Condition.Key first = kind.keys().get(0);
    return first.head().equals(first.path())
        ? keys.stream()
        : Stream.of(table(first.head(), keys.get(0).meaning()).with(keys));
  }
}
