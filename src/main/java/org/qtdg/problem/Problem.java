package org.qtdg.problem;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qtdg.base.InputErrors;
import org.qtdg.base.InputException;
import org.qtdg.base.Place;
import org.qtdg.field.Field;
import org.qtdg.field.Input;
import org.qtdg.field.Inputs;
import org.qtdg.geometry.Quadrature;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Group;
import org.qtdg.mesh.Label;
import org.qtdg.mesh.Mesh;
import org.qtdg.model.BoundaryLaw;
import org.qtdg.model.Floating;
import org.qtdg.model.Model;
import org.qtdg.model.Periodic;
import org.qtdg.model.Term;
import org.qtdg.model.Value;

/**
 * A model on a mesh: each cell has a material, and each boundary or interface face a condition. It
 * is linear: a model that depends on u is linearised about some u, which {@link #at} replaces.
 */
public final class Problem {
  /** The rule that finds the inlets has a fixed degree, so that all methods get the same ones. */
  private static final int INFLOW_DEGREE = 3;

  /** The parts that do not depend on u or on the flow. */
  private record Setup(
      Model model,
      double time,
      Mesh mesh,
      BoundaryMap boundaries,
      Set<Face> inlets,
      Map<String, InterfaceSides> sides,
      PointSources points,
      HeldRegions held,
      Map<String, Double> floatingValues,
      @Nullable GoalFunctional goal) {}

  private final Setup setup;
  private final Mesh mesh;
  private final KnownFields fields;
  private final FaceVelocity velocities;
  private final QuadratureRules rules;

  /** One for each of the mesh's regions. */
  private final Material[] materials;

  private final Map<Face, InterfaceCondition> joints;
  private final IdentityHashMap<Label, Map<Material, BoundaryCondition>> conditions =
      new IdentityHashMap<>();

  /** Throws an {@link InputException} with every way in which the model does not fit the mesh. */
  public static Problem of(Mesh plain, Model model) {
    return of(plain, model, () -> new Inputs(plain.dimension()));
  }

  /** The mesh that several models share: glued as the first asks, and with the groups of all. */
  public static Mesh shared(Mesh plain, Model model, List<Model> others) {
    List<Model.Boundary> tables =
        Stream.concat(Stream.of(model), others.stream())
            .flatMap(each -> each.boundaries().stream())
            .map(table -> new Model.Boundary(table.name(), null, table.selection(), table.place()))
            .toList();
    Model joined =
        new Model(
            model.equation(),
            List.of(),
            tables,
            List.of(),
            List.of(),
            model.options(),
            model.place());
    InputErrors mistakes = new InputErrors();
    Mesh mesh = new BoundaryMap(BoundaryMap.glued(plain, joined), joined, mistakes).mesh();
    mistakes.throwIfAny();
    return mesh;
  }

  /** The cells of a mesh that are in some regions, or all if none is named. */
  public static int[] cells(Mesh mesh, List<String> regions, Place place) {
    List<String> names =
        regions.stream().map(name -> GroupNames.find(mesh, mesh.dimension(), name, place)).toList();
    IntPredicate chosen =
        cell ->
            names.isEmpty()
                || names.stream().anyMatch(name -> GroupNames.holds(mesh.groups(cell), name));
    int[] cells = IntStream.range(0, mesh.cellCount()).filter(chosen).toArray();
    if (cells.length == 0) {
      throw GroupNames.empty(mesh, names.get(0), "cells", place);
    }
    return cells;
  }

  /** The same for a model that uses data or a flow. */
  public static Problem of(Mesh plain, Model model, KnownFields fields) {
    Inputs inputs = fields.inputs();
    InputErrors mistakes = new InputErrors();
    Map<List<Group>, Material> byGroups = RegionMap.materials(plain, model, inputs, mistakes);
    InterfaceMap interfaces = new InterfaceMap(BoundaryMap.glued(plain, model), model, mistakes);
    BoundaryMap boundaries = new BoundaryMap(interfaces.mesh(), model, mistakes);
    Mesh mesh = boundaries.mesh();
    PointSources points = new PointSources(mesh, model.points(), true, model.start(), mistakes);
    mistakes.throwIfAny();
    Material[] materials = mesh.regions().stream().map(byGroups::get).toArray(Material[]::new);
    FaceVelocity velocities = new FaceVelocity(mesh, materials, fields);

    Map<String, InterfaceSides> sides = interfaces.sides(mesh);
    Problem problem =
        new Problem(
            new Setup(
                model,
                model.start(),
                mesh,
                boundaries,
                inlets(boundaries, velocities),
                sides,
                points,
                new HeldRegions(mesh, model, model.start()),
                Map.of(),
                null),
            fields,
            velocities,
            new QuadratureRules(mesh, Map.of(), Map.of()),
            materials,
            interfaces.joints(mesh, sides, inputs, model.start()));
    if (problem.hasHeldRegion()) {
      problem.checkHeldRegions();
    }
    return problem;
  }

  private static Set<Face> inlets(BoundaryMap boundaries, FaceVelocity velocities) {
    return InletFaces.find(
        boundaries.inflowOutflowFaces(),
        face -> velocities.across(face, boundaries.mesh().quadrature(face, INFLOW_DEGREE)));
  }

  private void checkHeldRegions() {
    HeldRegions held = setup.held;
    mesh.labelledFaces().stream()
        .filter(joints::containsKey)
        .forEach(face -> held.exclude(face.cell(), "an interface condition"));
    IntStream.range(0, mesh.cellCount())
        .filter(cell -> !setup.points.in(cell).isEmpty())
        .forEach(cell -> held.exclude(cell, "a point source"));
    for (Face face : mesh.outlineFaces()) {
      if (jump(face, mesh.quadrature(face, 0)) != null) {
        held.exclude(face.cell(), "a periodic jump");
      }
      if (condition(face).stated() instanceof Floating) {
        held.exclude(face.cell(), "a floating face");
      }
    }
  }

  private Problem(
      Setup setup,
      KnownFields fields,
      FaceVelocity velocities,
      QuadratureRules rules,
      Material[] materials,
      Map<Face, InterfaceCondition> joints) {
    this.setup = setup;
    this.fields = fields;
    this.velocities = velocities;
    this.rules = rules;
    this.materials = materials;
    this.joints = joints;
    mesh = setup.mesh;
    InputErrors mistakes = new InputErrors();
    IdentityHashMap<Model.Boundary, Map<Material, BoundaryCondition>> byTable =
        new IdentityHashMap<>();
    for (Face face : mesh.outlineSamples()) {
      Map<Material, BoundaryCondition> byMaterial =
          conditions.computeIfAbsent(
              face.label(),
              label ->
                  byTable.computeIfAbsent(setup.boundaries.tableOf(label), key -> new HashMap<>()));
      if (!byMaterial.containsKey(material(face.cell()))) {
        Model.Boundary table = setup.boundaries.tableOf(face.label());
        mistakes
            .attempt(
                () ->
                    new BoundaryCondition(
                        table,
                        material(face.cell()),
                        mesh,
                        setup.inlets,
                        setup.boundaries.measure(table),
                        setup.time))
            .ifPresent(condition -> byMaterial.put(material(face.cell()), condition));
      }
    }
    mistakes.throwIfAny();
  }

  /** The same problem, integrated by other rules. */
  public Problem with(QuadratureRules others) {
    return new Problem(setup, fields, velocities, others, materials, joints);
  }

  /** The same problem, linearised about another u. */
  public Problem at(Input u) {
    return with(inputs().with(0, u), 0);
  }

  /** The time that the data are taken at. It is the start at first, and 0 in a steady problem. */
  public double time() {
    return setup.time;
  }

  /**
   * The same problem with its data at another time. Materials that do not depend on it are kept.
   */
  public Problem atTime(double time) {
    if (time == setup.time) {
      return this;
    }
    Model model = setup.model;
    Material[] then =
        Arrays.stream(materials).map(old -> old.atTime(time)).toArray(Material[]::new);
    boolean flowVaries = model.values(Term.VELOCITY).anyMatch(Value::usesTime);
    FaceVelocity flow = flowVaries ? new FaceVelocity(mesh, then, fields) : velocities;
    boolean jointsVary =
        model.interfaces().stream()
            .flatMap(table -> table.data().values().stream())
            .anyMatch(Value::usesTime);
    return new Problem(
        new Setup(
            model,
            time,
            mesh,
            setup.boundaries,
            flowVaries ? inlets(setup.boundaries, flow) : setup.inlets,
            setup.sides,
            setup.points.atTime(time),
            hasHeldRegion() ? new HeldRegions(mesh, model, time) : setup.held,
            setup.floatingValues,
            setup.goal),
        fields,
        flow,
        rules,
        then,
        jointsVary ? joints(joint -> joint.atTime(time)) : joints);
  }

  /** The interface conditions, each changed once for all its faces. */
  private Map<Face, InterfaceCondition> joints(UnaryOperator<InterfaceCondition> change) {
    Map<InterfaceCondition, InterfaceCondition> each = new HashMap<>();
    Map<Face, InterfaceCondition> changed = new HashMap<>(joints);
    changed.replaceAll((face, joint) -> each.computeIfAbsent(joint, change));
    return changed;
  }

  /** The same problem with its floating groups held at these values, by name. */
  public Problem withFloatingValues(Map<String, Double> values) {
    return new Problem(
        new Setup(
            setup.model,
            setup.time,
            mesh,
            setup.boundaries,
            setup.inlets,
            setup.sides,
            setup.points,
            setup.held,
            Map.copyOf(values),
            setup.goal),
        fields,
        velocities,
        rules,
        materials,
        joints);
  }

  /** The faces of each floating group. A dual problem has none, since it takes them for walls. */
  public Map<String, List<Face>> floatingGroups() {
    if (setup.goal != null
        || setup.model.boundaries().stream()
            .noneMatch(table -> table.condition() instanceof Floating)) {
      return Map.of();
    }
    return mesh.boundaryFaces().stream()
        .filter(face -> condition(face).stated() instanceof Floating && !mesh.isOnAxis(face))
        .collect(
            Collectors.groupingBy(
                face -> condition(face).group(), TreeMap::new, Collectors.toList()));
  }

  /** The same problem with another flow. */
  public Problem with(KnownFields other) {
    Problem bound = with(other.inputs().with(0, inputs().u()), 0);
    return new Problem(
        setup,
        other,
        new FaceVelocity(mesh, bound.materials, other),
        rules,
        bound.materials,
        bound.joints);
  }

  /** The same problem with other inputs, and a constant added to the source. */
  public Problem with(Inputs inputs, double source) {
    return new Problem(
        setup,
        fields,
        velocities,
        rules,
        Arrays.stream(materials)
            .map(old -> new Material(old.formulas.with(inputs, source), mesh.embedding()))
            .toArray(Material[]::new),
        joints(joint -> joint.with(inputs)));
  }

  /**
   * The steady problem that a state u of this one solves: its source has lost dH/dt. It also has a
   * reaction of {@code rate} times the capacity, with a source that cancels that at u.
   */
  public Problem asSteady(Input u, Input storing, double rate) {
    Inputs all =
        (model().nonlinearity().isPresent() ? inputs() : inputs().with(0, u))
            .with(inputs().all().size(), storing);
    return new Problem(
        setup,
        fields,
        velocities,
        rules,
        Arrays.stream(materials)
            .map(old -> new Material(old.formulas.asSteady(all, rate), mesh.embedding()))
            .toArray(Material[]::new),
        joints);
  }

  /** The dual problem of a goal: the flow is reversed, and the goal is the only load. */
  public Problem dual(GoalFunctional goal) {
    Material[] duals = new Material[materials.length];
    Arrays.setAll(
        duals,
        i ->
            new Material(
                materials[i].formulas.dual(goal.source(mesh.regions().get(i))), mesh.embedding()));

    return new Problem(
        new Setup(
            setup.model,
            setup.time,
            mesh,
            setup.boundaries,
            setup.inlets,
            setup.sides,
            new PointSources(mesh, goal.probes(), false, setup.time, new InputErrors()),
            setup.held,
            Map.of(),
            goal),
        fields,
        new FaceVelocity(mesh, duals, fields),
        rules,
        duals,
        joints(InterfaceCondition::unloaded));
  }

  public FaceVelocity velocities() {
    return velocities;
  }

  public Model model() {
    return setup.model;
  }

  public Inputs inputs() {
    return materials[0].formulas.inputs;
  }

  /** A scalar expression of the model, such as an initial guess, as a field on the mesh. */
  public Field field(Value value) {
    return materials[0].formulas.field(
        List.of(new CoordinateTransform(mesh).scalar(value.atTime(setup.time))));
  }

  /** The mesh, with the model's own groups added, and its glued and periodic faces joined. */
  public Mesh mesh() {
    return mesh;
  }

  public QuadratureRules rules() {
    return rules;
  }

  public Material material(int cell) {
    return materials[mesh.region(cell)];
  }

  /** Whether some material passes a test. */
  public boolean hasMaterial(Predicate<Material> test) {
    return Arrays.stream(materials).anyMatch(test);
  }

  /** The condition on a face of the outline. */
  public BoundaryCondition condition(Face face) {
    return requireNonNull(requireNonNull(conditions.get(face.label())).get(material(face.cell())));
  }

  /** The interface condition on a face, or null if it has none. */
  public @Nullable InterfaceCondition joint(Face face) {
    return joints.isEmpty() ? null : joints.get(face);
  }

  /**
   * The interior faces that have an interface condition or bound a held region, from both sides.
   */
  public List<Face> interfaceFaces() {
    List<Face> given =
        joints.isEmpty()
            ? List.of()
            : mesh.labelledFaces().stream().filter(joints::containsKey).toList();
    return hasHeldRegion()
        ? Stream.concat(
                given.stream(),
                Stream.concat(mesh.facesBetweenRegions().stream(), mesh.outlineFaces().stream())
                    .filter(face -> !face.isBoundary() && setup.held.bounds(face))
                    .distinct())
            .toList()
        : given;
  }

  public boolean hasHeldRegion() {
    return !setup.held.isEmpty();
  }

  /** Whether u is given in a cell. */
  public boolean isHeld(int cell) {
    return setup.held.holds(cell);
  }

  /** The law on a boundary face, or on an interior one with a given value. Elsewhere it is null. */
  public @Nullable BoundaryLaw law(Face face, Quadrature rule) {
    if (setup.held.bounds(face)) {
      return new BoundaryLaw(
          BoundaryLaw.Subject.VALUE,
          setup.goal == null ? setup.held.on(face, rule) : new double[rule.size()]);
    }
    Double floating =
        face.isBoundary() && !setup.floatingValues.isEmpty() && !mesh.isOnAxis(face)
            ? setup.floatingValues.get(condition(face).group())
            : null;
    if (floating != null) {
      double[] value = new double[rule.size()];
      Arrays.fill(value, floating);
      return new BoundaryLaw(BoundaryLaw.Subject.VALUE, value);
    }
    InterfaceCondition joint = joint(face);
    BoundaryLaw law =
        face.isBoundary()
            ? condition(face).law(face, rule)
            : joint != null && joint.holdsValue() ? joint.held(face, rule) : null;
    return law == null || setup.goal == null
        ? law
        : setup.goal.dual(law, face, rule.normalPart(velocities.on(face, rule)));
  }

  /** By how much u on a periodic face exceeds u on its twin. It is null where no jump is given. */
  public double @Nullable [] jump(Face face, Quadrature rule) {
    if (face.motion() == null || setup.goal != null) {
      return null;
    }
    double[] own = condition(face).jump(face, rule);
    if (own != null) {
      return own;
    }
    Face twin = mesh.twin(face);
    double[] theirs = condition(twin).jump(twin, mesh.onTwin(face, rule));
    return theirs == null ? null : Vectors.scaled(-1, theirs);
  }

  /** Whether some periodic pair has a jump. */
  public boolean hasJump() {
    return setup.goal == null
        && setup.model.boundaries().stream()
            .anyMatch(
                table -> table.condition() instanceof Periodic periodic && !periodic.jump().is(0));
  }

  /** The groups that have faces inside the domain, by name. */
  public Map<String, InterfaceSides> interfaces() {
    return setup.sides;
  }

  public PointSources points() {
    return setup.points;
  }

  /** Whether any cell has a velocity. */
  public boolean hasVelocity() {
    return hasMaterial(material -> !material.lacks(Term.VELOCITY));
  }

  public boolean hasInterface(Predicate<InterfaceCondition> test) {
    return joints.values().stream().anyMatch(test);
  }

  public boolean hasExact() {
    return materials[0].hasExact();
  }

  public Place place() {
    return setup.model.place();
  }

  /**
   * The faces of each physical or defined group, by its name. An interior face is there once.
   * Boundary faces in no group stand under {@link Model#OTHERS}.
   */
  public Map<String, List<Face>> faceGroups() {
    Map<String, List<Face>> groups = new LinkedHashMap<>();
    GroupNames.names(mesh, group -> group.dimension() == mesh.dimension() - 1)
        .forEach(name -> groups.put(name, new ArrayList<>()));
    for (Face face : measuredFaces()) {
      for (String name : groupsOf(face)) {
        groups.computeIfAbsent(name, key -> new ArrayList<>()).add(face);
      }
    }
    return groups;
  }

  /** The faces of {@link #faceGroups}, each once, in the order of their cells. */
  public List<Face> measuredFaces() {
    return mesh.outlineAndGroupFaces();
  }

  /** Whether a face stands in {@link #faceGroups}. */
  public static boolean isMeasured(Face face) {
    return face.isOutline() || (face.leads() && !face.label().groups().isEmpty());
  }

  /** The names under which a face stands in {@link #faceGroups}. */
  public static List<String> groupsOf(Face face) {
    return face.label().groups().isEmpty()
        ? List.of(Model.OTHERS)
        : Group.names(face.label().groups());
  }
}
