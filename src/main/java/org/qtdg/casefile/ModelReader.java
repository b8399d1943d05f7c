package org.qtdg.casefile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qtdg.base.InputErrors;
import org.qtdg.base.Text;
import org.qtdg.expr.Expr;
import org.qtdg.expr.Parser;
import org.qtdg.expr.Program;
import org.qtdg.field.Inputs;
import org.qtdg.model.Advection;
import org.qtdg.model.Condition;
import org.qtdg.model.Emission;
import org.qtdg.model.Floating;
import org.qtdg.model.FluxSum;
import org.qtdg.model.Model;
import org.qtdg.model.Neumann;
import org.qtdg.model.Periodic;
import org.qtdg.model.Selection;
import org.qtdg.model.Supply;
import org.qtdg.model.Term;
import org.qtdg.model.TimeSpan;
import org.qtdg.model.Unknown;
import org.qtdg.model.Value;

/**
 * Reads the tables that state the problem: the equation, and its regions, boundaries, interfaces
 * and points.
 */
final class ModelReader {

  private static final Map<String, Condition.Kind> CONDITIONS = new LinkedHashMap<>();

  static {
    for (Condition.Kind kind : Condition.Kind.all()) {
      kind.keys().forEach(key -> CONDITIONS.put(key.head(), kind));
    }
  }

  private static final String STEADY = "steady";

  private final Values values;
  private final InputErrors mistakes;

  ModelReader(Values values, InputErrors mistakes) {
    this.values = values;
    this.mistakes = mistakes;
  }

  /**
   * Whether an override of one key of a boundary table removes another. Fluxes add up in a file,
   * but an override that brings neumann or robin replaces the other of the two, as scripts expect.
   */
  static boolean excludes(String key, String other) {
    Condition.Kind kind = CONDITIONS.get(key);
    Condition.Kind rival = CONDITIONS.get(other);
    if (other.equals("floating")) {
      return kind != null && !kind.equals(Supply.KIND);
    }
    return kind != null
        && rival != null
        && !kind.equals(rival)
        && (!kind.adds()
            || !rival.adds()
            || Set.of("neumann", "robin").containsAll(List.of(key, other)));
  }

  /** The unknowns of a case, in the order in which they are solved. */
  List<Unknown> unknowns(Section root, OptionalDouble glue, Optional<TimeSpan> time) {
    Unknown main = new Unknown(Unknown.Role.MAIN, List.of(), read(root, glue, time));
    return root.has("flow") ? List.of(head(root.section("flow")), main) : List.of(main);
  }

  /** Whether u is to start from the steady state. */
  boolean startsSteady(Section root) {
    return root.section("equation")
        .get("initial", node -> values.isKeyword(node, STEADY))
        .orElse(false);
  }

  private Model read(Section root, OptionalDouble glue, Optional<TimeSpan> time) {
    Section equation = root.section("equation");
    Model model =
        new Model(
            region("", equation, CaseKeys.EQUATION, time),
            tables(root, "region", (name, table) -> region(name, table, CaseKeys.REGION, time)),
            tables(root, "boundary", this::boundary),
            tables(root, "interface", this::joint),
            tables(root, "point", this::point),
            new Model.Options(
                glue,
                time.isPresent() || startsSteady(root)
                    ? null
                    : equation
                        .get(
                            "initial",
                            node ->
                                values
                                    .scalarOrFromExact(node)
                                    .withoutU("it is the first guess of u."))
                        .filter(guess -> !guess.isFromExact())
                        .orElse(null),
                equation
                    .get("mean", node -> Value.of(Expr.constant(values.number(node)), node.place()))
                    .orElse(null),
                equation
                    .get("advection", node -> Values.choice(node, Advection.values()))
                    .orElse(Advection.CONSERVATIVE),
                time),
            root.place());
    if (equation.has("mean")
        && model.boundaries().stream().anyMatch(table -> table.condition() instanceof Floating)) {
      mistakes.add(
          equation.place("mean"),
          "cannot go with a floating group. Remove it, and hold one group at a value with dirichlet.");
    }
    return model;
  }

  /** A note on each {@code initial} that nothing uses. */
  static List<String> unusedInitials(Section root, Model model) {
    boolean steady = model.options().time().isEmpty();
    boolean iterates = model.nonlinearity().isPresent();
    List<String> notes = new ArrayList<>();
    for (Model.Region region : model.allRegions().toList()) {
      boolean whole = region.equals(model.equation());
      Section table =
          whole ? root.section("equation") : root.section("region").section(region.name());
      Value capacity =
          region.terms().getOrDefault(Term.CAPACITY, model.equation().terms().get(Term.CAPACITY));
      boolean stores =
          (whole || capacity == null)
              ? model.values(Term.CAPACITY).anyMatch(c -> !c.is(0))
              : !capacity.is(0);
      String cause =
          steady
              ? (whole && iterates && model.options().initial() != null
                  ? ""
                  : "the case has no [time] table, and so is steady")
              : region.held() != null
                  ? "the region is held at a value"
                  : stores || iterates || model.hasSteadyState() ? "" : "the capacity is 0";
      if (table.has("initial") && !cause.isEmpty()) {
        notes.add("Note: " + table.place("initial").key() + " is not used, since " + cause + ".");
      }
    }
    return List.copyOf(notes);
  }

  /** Reads {@code [flow]}. K is 1 by default, and a head that nothing fixes has the mean 0. */
  private Unknown head(Section flow) {
    flow.allowing(CaseKeys.FLOW.names());
    Model given = read(flow, OptionalDouble.empty(), Optional.empty());
    requireSteady(flow, given);
    List<Model.Region> all = given.allRegions().toList();
    all.stream()
        .flatMap(region -> Stream.ofNullable(region.terms().get(Term.VELOCITY)))
        .forEach(
            value ->
                mistakes.add(
                    value.place(),
                    "the flow's velocity is what is solved for. Give the case's own [equation] velocity = \"flow\"."));
    given
        .values()
        .filter(value -> !value.usesTime() && usesFlow(value))
        .forEach(
            value ->
                mistakes.add(
                    value.place(),
                    "the flow cannot use itself. In its own tables, the head is called u."));
    Map<Term, Value> terms =
        new EnumMap<>(Map.of(Term.DIFFUSION, Value.of(Expr.ONE, flow.place())));
    terms.putAll(given.equation().terms());
    boolean floats =
        given.options().mean() == null
            && given.nonlinearity().isEmpty()
            && all.stream()
                .noneMatch(
                    region -> region.terms().containsKey(Term.REACTION) || region.held() != null)
            && given.interfaces().stream()
                .noneMatch(table -> table.data().containsKey(Model.Interface.Datum.DIRICHLET))
            && given.boundaries().stream()
                .map(Model.Boundary::condition)
                .allMatch(
                    condition ->
                        condition == null
                            || condition instanceof Neumann
                            || condition instanceof Supply
                            || condition instanceof Periodic);
    return new Unknown(
        Unknown.Role.HEAD,
        flow.get("regions", node -> node.asList().stream().map(Values::text).toList())
            .orElse(List.of()),
        new Model(
            new Model.Region("", terms, given.equation().supply(), null, given.equation().place()),
            given.regions(),
            given.boundaries(),
            given.interfaces(),
            given.points(),
            new Model.Options(
                OptionalDouble.empty(),
                given.options().initial(),
                floats ? Value.of(Expr.ZERO, flow.place()) : given.options().mean(),
                Advection.CONSERVATIVE,
                Optional.empty()),
            flow.place()));
  }

  private void requireSteady(Section flow, Model given) {
    Stream.concat(given.values(), Stream.ofNullable(given.options().initial()))
        .filter(Value::usesTime)
        .forEach(
            value ->
                mistakes.add(
                    value.place(),
                    "cannot depend on t: the flow is steady. To vary its strength, write velocity = \"sin(t) * flow\" or the like under [equation]."));
    Section regions = flow.section("region");
    regions.keys().stream()
        .map(regions::section)
        .filter(table -> table.has("initial"))
        .forEach(
            table ->
                mistakes.add(
                    table.place("initial"),
                    "the flow is steady. Give a first guess of its head under [flow.equation]."));
    Stream.concat(
            Stream.of(flow.section("equation")), regions.keys().stream().map(regions::section))
        .filter(table -> table.has("capacity"))
        .forEach(
            table ->
                mistakes.add(
                    table.place("capacity"),
                    "the flow is steady, and has no capacity. Remove it. For a head that changes in time, make the head the case's own u."));
  }

  private <T> List<T> tables(Section root, String key, BiFunction<String, Section, T> read) {
    Section all = root.section(key);
    return all.keys().stream()
        .flatMap(name -> mistakes.attempt(() -> read.apply(name, all.section(name))).stream())
        .toList();
  }

  private Model.Interface joint(String name, Section table) {
    table.allowing(CaseKeys.INTERFACE.names());
    Values sided = new Values(withSides(), values.names());
    Map<Model.Interface.Datum, Value> data = new EnumMap<>(Model.Interface.Datum.class);
    for (Model.Interface.Datum datum : Model.Interface.Datum.values()) {
      table
          .get(
              Text.label(datum),
              node ->
                  datum == Model.Interface.Datum.RESISTANCE && Values.isInfinite(node)
                      ? Value.of(Expr.constant(Double.POSITIVE_INFINITY), node.place())
                      : withoutNormal(sided.scalar(node)))
          .ifPresent(value -> data.put(datum, value));
    }
    Emission radiation =
        table.has("radiation") ? emission(table.section("radiation"), sided) : null;
    if (radiation != null) {
      if (data.containsKey(Model.Interface.Datum.RATIO)) {
        throw table
            .place("ratio")
            .mistake(
                "cannot go with radiation, since a temperature has no partition. Keep one or the other.");
      }
      Value given = data.get(Model.Interface.Datum.RESISTANCE);
      Expr conductance = given == null ? Expr.ZERO : Expr.ONE.over(given.entries().get(0));
      if (conductance.isConstant() && conductance.value() < 0) {
        throw table.place("resistance").mistake("is negative, but must be from 0 to inf.");
      }
      data.put(
          Model.Interface.Datum.RESISTANCE, withoutNormal(radiation.gapResistance(conductance)));
    }
    Value held = data.get(Model.Interface.Datum.DIRICHLET);
    if (held != null && data.size() > 1) {
      throw held.place()
          .mistake(
              "holds both sides at a value, which leaves nothing for a resistance, ratio or source to do. Keep one or the other.");
    }
    if (held != null) {
      held.withoutU("it is the value of u.");
    }
    return new Model.Interface(
        name,
        table
            .get(
                "between",
                node -> {
                  if (node instanceof Node.Array pair && pair.items().size() == 2) {
                    return pair.items().stream().map(Values::text).toList();
                  }
                  throw node.mustBe("two regions, as in between = [\"chip\", \"sink\"]");
                })
            .orElse(List.of()),
        data,
        radiation,
        table.place());
  }

  /** The parameters, with u1 and u2 unless the user has given those names to something else. */
  private Parser.Scope withSides() {
    Parser.Scope parameters = values.parameters();
    Map<String, Expr> sides =
        new TreeMap<>(Map.of("u1", Model.Interface.U1, "u2", Model.Interface.U2));
    sides
        .keySet()
        .removeAll(values.names().scope(parameters, (name, components) -> Expr.ZERO).names());
    Set<String> names = new LinkedHashSet<>(parameters.names());
    names.addAll(sides.keySet());
    return new Parser.Scope() {
      @Override
      public Set<String> names() {
        return names;
      }

      @Override
      public Expr get(String name) {
        Expr side = sides.get(name);
        return side != null ? side : parameters.get(name);
      }
    };
  }

  /** Reads the radiation across a gap. It is null after a mistake. */
  private static @Nullable Emission emission(Section table, Values sided) {
    table.allowing(CaseKeys.GAP_RADIATION.names());
    Value zero = table.get("zero", sided::scalar).orElse(Value.of(Expr.ZERO, table.place()));
    Value constant =
        table
            .get("constant", sided::scalar)
            .orElse(Value.of(Expr.constant(Emission.STEFAN_BOLTZMANN), table.place()));
    return table
        .require("emissivity", "radiation = { emissivity = 0.8 }", sided::scalar)
        .map(emissivity -> new Emission(emissivity, zero, constant))
        .orElse(null);
  }

  private Model.Point point(String name, Section table) {
    table.allowing(CaseKeys.POINT.names());
    return new Model.Point(
        name,
        table.get("at", values::point).orElse(new double[0]),
        table
            .require("supply", "supply = -1, the total that enters", this::total)
            .orElse(Value.of(Expr.ZERO, table.place())),
        table.place());
  }

  private Value total(Node node) {
    Value total = values.scalar(node);
    if (!total.isUniform()) {
      throw node.mustBe(total.usesTime() ? "a constant, or a function of t alone" : "a constant");
    }
    return total;
  }

  private Model.Region region(String name, Section section, CaseKey keys, Optional<TimeSpan> time) {
    section.allowing(keys.names());
    Map<Term, Value> terms = new EnumMap<>(Term.class);
    for (Term term : Term.values()) {
      if (term == Term.INITIAL
          && keys.equals(CaseKeys.EQUATION)
          && time.map(TimeSpan::startsSteady).orElse(true)) {
        continue;
      }
      section
          .get(Text.label(term), node -> term(term, node))
          .ifPresent(value -> terms.put(term, value));
    }
    if (time.isEmpty()) {
      terms.keySet().removeAll(List.of(Term.CAPACITY, Term.INITIAL));
    } else if (time.get().startsSteady() && terms.containsKey(Term.INITIAL)) {
      mistakes.add(
          section.place("initial"),
          "cannot go with equation.initial = \"steady\", which holds everywhere. Remove it, or give equation.initial a value.");
    } else {
      terms.computeIfPresent(Term.INITIAL, (term, value) -> value.atTime(time.get().start()));
    }
    Value held =
        keys.names().contains("dirichlet")
            ? section.get("dirichlet", this::held).orElse(null)
            : null;
    if (held != null && Stream.of("source", "supply", "reaction").anyMatch(section::has)) {
      throw held.place()
          .mistake(
              "holds the region at a value, which leaves nothing for a source, supply or reaction to do. Keep one or the other.");
    }
    return new Model.Region(
        name,
        terms,
        section.get("supply", node -> withoutNormal(values.scalar(node))).orElse(null),
        held,
        section.place());
  }

  private Value held(Node node) {
    Value held = withoutNormal(values.scalar(node)).withoutU("it is the value of u.");
    if (!held.isSmooth()) {
      throw node.mustBe("a number or a smooth formula, without data or pieces");
    }
    return held;
  }

  private Value term(Term term, Node node) {
    Value value =
        switch (term) {
          case DIFFUSION -> values.tensor(node);
          case VELOCITY ->
              node instanceof Node.Numeral number && number.value() == 0
                  ? new Value(1, Collections.nCopies(3, Expr.ZERO), node.place())
                  : values.velocity(node);
          case SOURCE -> values.scalarOrFromExact(node);
          case REACTION, EXACT -> values.scalar(node);
          case CAPACITY -> capacity(node);
          case INITIAL -> initial(node);
        };
    return withoutNormal(
        term == Term.VELOCITY || term == Term.EXACT
            ? value.withoutU(
                "u may stand in diffusion, reaction, source, flux conditions and interfaces.")
            : value);
  }

  private Value capacity(Node node) {
    Value capacity =
        values
            .scalar(node)
            .withoutTime(
                "the stored amount would then change by itself. It may depend on x, y, z and u.");
    Expr c = capacity.entries().get(0);
    if (c.isConstant() && c.value() < 0) {
      throw node.mistake("is " + Text.number(c.value()) + ", but must be positive or 0.");
    }
    return capacity;
  }

  private Value initial(Node node) {
    if (values.isKeyword(node, STEADY)) {
      throw node.mistake("\"steady\" holds for the whole domain. Give it under [equation].");
    }
    return values.scalarOrFromExact(node).withoutU("it is the value of u at the start.");
  }

  private static Value withoutNormal(Value value) {
    if (value.entries().stream().anyMatch(Expr::usesNormal)) {
      throw value
          .place()
          .mistake(
              "uses nx, ny or nz, but there is a normal only on the boundary. Use them in boundary values alone.");
    }
    return value;
  }

  private Model.Boundary boundary(String name, Section section) {
    section.allowing(CaseKeys.BOUNDARY.names());
    List<Condition.Kind> kinds =
        CONDITIONS.keySet().stream()
            .filter(section::has)
            .map(CONDITIONS::get)
            .distinct()
            .sorted(Comparator.comparing(Condition.Kind::adds))
            .toList();
    if (kinds.size() > 1 && !kinds.get(0).adds()) {
      throw section
          .place()
          .mistake(
              "has two conditions, "
                  + kinds.get(0).name()
                  + " and "
                  + kinds.get(1).name()
                  + ". Keep one: only supply, neumann, robin and radiation add up.");
    }
    if (section.keys().isEmpty()) {
      throw section
          .place()
          .mistake(
              "has no condition. Give one of: "
                  + CONDITIONS.keySet().stream()
                      .filter(key -> !key.equals("jump"))
                      .collect(Collectors.joining(", "))
                  + ".");
    }
    if (name.equals(Model.OTHERS)
        && (Selection.KEYS.stream().anyMatch(section::has) || section.has("periodic"))) {
      throw section
          .place()
          .mistake(
              "stands for all remaining faces, and takes none of 'of', 'faces', 'color', 'where' and 'periodic'. Give the group a name.");
    }
    Condition condition =
        kinds.isEmpty() ? null : condition(FluxSum.of(kinds), section).orElse(null);
    if (section.get("floating", Values::flag).orElse(false)) {
      if (!kinds.stream().allMatch(Supply.KIND::equals)) {
        throw section
            .place("floating")
            .mistake(
                "goes with no condition but supply, the total that enters. Keep one or the other.");
      }
      condition =
          new Floating(
              condition instanceof Supply supply
                  ? supply
                  : new Supply(Value.of(Expr.ZERO, section.place())));
    }
    return new Model.Boundary(
        name, condition, SelectionReader.read(section, values), section.place());
  }

  /** Empty after a mistake. */
  private Optional<Condition> condition(Condition.Kind kind, Section table) {
    List<Value> data = new ArrayList<>();
    List<String> groups = new ArrayList<>();
    for (Condition.Key key : kind.keys()) {
      Section section =
          key.head().equals(key.path())
              ? table
              : table
                  .section(key.head())
                  .allowing(
                      kind.keys().stream()
                          .filter(other -> other.head().equals(key.head()))
                          .map(Condition.Key::last)
                          .toList());
      switch (key.type()) {
        case SCALAR ->
            section.require(key.last(), key.example(), values::scalar).ifPresent(data::add);
        case SCALAR_OR_FROM_EXACT ->
            section
                .require(key.last(), key.example(), values::scalarOrFromExact)
                .ifPresent(data::add);
        case OPTIONAL_SCALAR ->
            data.add(
                section
                    .get(key.last(), values::scalar)
                    .orElse(
                        Value.of(Expr.constant(Double.parseDouble(key.usual())), section.place())));
        case GROUP ->
            section
                .require(key.last(), key.example(), node -> group(node, key))
                .ifPresent(groups::add);
      }
    }
    return data.size() + groups.size() == kind.keys().size()
        ? Optional.of(kind.make().apply(new Condition.Given(data, groups)))
        : Optional.empty();
  }

  private static String group(Node node, Condition.Key key) {
    if (Values.text(node).isEmpty()) {
      throw node.place()
          .mistake("must name the group on the other side, as in " + key.example() + ".");
    }
    return Values.text(node);
  }

  private static boolean usesFlow(Value value) {
    return value.entries().stream()
        .flatMapToInt(entry -> Arrays.stream(Program.of(entry).variables()))
        .anyMatch(v -> v >= Expr.INPUT + 4 * Inputs.FLOW && v < Expr.INPUT + 4 * Inputs.DATA);
  }
}
