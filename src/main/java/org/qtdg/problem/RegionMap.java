package org.qtdg.problem;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qtdg.base.InputErrors;
import org.qtdg.base.Place;
import org.qtdg.base.Text;
import org.qtdg.expr.Expr;
import org.qtdg.field.Inputs;
import org.qtdg.mesh.Group;
import org.qtdg.mesh.Mesh;
import org.qtdg.model.Model;
import org.qtdg.model.Term;
import org.qtdg.model.Value;

/** Makes the materials: the equation's terms, overridden by those of each cell's regions. */
final class RegionMap {
  private final Mesh mesh;
  private final Model model;
  private final List<Model.Region> regions = new ArrayList<>();

  private final Inputs inputs;
  private final Map<String, Double> volumes = new HashMap<>();

  private RegionMap(Mesh mesh, Model model, Inputs inputs) {
    this.inputs = inputs;
    this.mesh = mesh;
    this.model = model;
  }

  /** The material of each set of groups that a cell has. Those with a mistake are left out. */
  static Map<List<Group>, Material> materials(
      Mesh mesh, Model model, Inputs inputs, InputErrors mistakes) {
    List<List<Group>> memberships = mesh.regions();
    RegionMap map = new RegionMap(mesh, model, inputs);
    for (Model.Region region : model.regions()) {
      mistakes.attempt(() -> map.resolve(region, memberships)).ifPresent(map.regions::add);
    }
    Map<List<Group>, Material> materials = new LinkedHashMap<>();
    if (map.regions.size() == model.regions().size()) {
      memberships.forEach(
          groups ->
              mistakes
                  .attempt(() -> map.material(groups))
                  .ifPresent(material -> materials.put(groups, material)));
    }
    Optional<Material> withExact =
        materials.values().stream().filter(Material::hasExact).findFirst();
    if (withExact.isPresent()) {
      materials.forEach(
          (groups, material) -> {
            if (!material.hasExact()) {
              mistakes.add(
                  withExact.get().place(Term.EXACT),
                  "is given for this region but not for "
                      + describe(groups)
                      + ". Give it for all, or for none.");
            }
          });
    }
    return materials;
  }

  private Model.Region resolve(Model.Region region, List<List<Group>> memberships) {
    String name = GroupNames.find(mesh, mesh.dimension(), region.name(), region.place());
    if (memberships.stream().noneMatch(groups -> GroupNames.holds(groups, name))) {
      throw GroupNames.empty(mesh, name, "cells", region.place());
    }
    return new Model.Region(name, region.terms(), region.supply(), region.held(), region.place());
  }

  private Material material(List<Group> groups) {
    Map<Term, Value> terms = new EnumMap<>(Term.class);
    for (Model.Region region : regions) {
      if (!GroupNames.holds(groups, region.name())) {
        continue;
      }
      for (Map.Entry<Term, Value> term : region.terms().entrySet()) {
        Value earlier = terms.put(term.getKey(), term.getValue());
        if (earlier != null) {
          Place place = term.getValue().place();
          throw place.mistake(
              "the cells of "
                  + describe(groups)
                  + " also get '"
                  + Text.label(term.getKey())
                  + "' from "
                  + earlier.place()
                  + ". Set it in one of the regions only.");
        }
      }
    }
    model.equation().terms().forEach(terms::putIfAbsent);
    Value held = HeldRegions.value(mesh, regions, groups);
    if (held != null) {
      return heldMaterial(terms, held);
    }
    require(Term.DIFFUSION, terms, groups, "");
    if (model.options().time().isPresent()) {
      completeStart(terms, groups);
    }
    CoordinateTransform coordinates = new CoordinateTransform(mesh);
    List<Expr> supplies = new ArrayList<>();
    for (Model.Region region :
        Stream.concat(Stream.of(model.equation()), regions.stream()).toList()) {
      Value supply = region.supply();
      Predicate<List<Group>> covers =
          of -> region.name().isEmpty() || GroupNames.holds(of, region.name());
      if (supply != null && covers.test(groups)) {
        double volume = volumes.computeIfAbsent(region.name(), name -> volume(covers));
        supplies.add(coordinates.scalar(supply).times(1 / volume));
      }
    }
    return material(terms, supplies, null);
  }

  private Value require(Term term, Map<Term, Value> terms, List<Group> groups, String advice) {
    Value value = terms.get(term);
    if (value == null) {
      throw model
          .place()
          .mistake(
              "no '"
                  + Text.label(term)
                  + "' is given for "
                  + describe(groups)
                  + ", and it has no default. Set it under [equation]"
                  + (groups.isEmpty() ? "." : " or [region." + groups.get(0).name() + "].")
                  + advice);
    }
    return value;
  }

  /** Requires what a run in time needs, and takes the initial value from the exact one if asked. */
  private void completeStart(Map<Term, Value> terms, List<Group> groups) {
    Value capacity =
        require(
            Term.CAPACITY,
            terms,
            groups,
            " A case with [time] needs it: for heat it is the density times the specific heat, and for a concentration 1. It may be 0.");
    if (!capacity.is(0) && !model.hasSteadyState()) {
      require(
          Term.INITIAL,
          terms,
          groups,
          " It is u at the start. Under [equation] it may also be \"steady\".");
    }
    Value initial = terms.get(Term.INITIAL);
    if (initial != null && initial.isFromExact()) {
      Value exact = terms.get(Term.EXACT);
      if (exact == null) {
        throw MaterialExpressions.noExact(initial);
      }
      terms.put(Term.INITIAL, exact.atTime(model.start()));
    }
  }

  /**
   * A material whose source makes the held value solve its equation. It keeps its velocity, since a
   * flow may pass through. K only sets the scale of its equations, so a region without a suitable
   * one borrows another's.
   */
  private Material heldMaterial(Map<Term, Value> terms, Value held) {
    Expr u = held.entries().get(0);
    Value k =
        Stream.concat(
                Stream.ofNullable(terms.get(Term.DIFFUSION))
                    .filter(own -> held.isUniform() || own.isSmooth()),
                model
                    .values(Term.DIFFUSION)
                    .filter(other -> other.entries().stream().allMatch(Expr::isConstant)))
            .findFirst()
            .orElse(Value.of(Expr.ONE, held.place()));
    terms.put(
        Term.DIFFUSION,
        new Value(k.rank(), k.entries().stream().map(entry -> entry.at(u)).toList(), k.place()));
    terms.keySet().removeAll(List.of(Term.REACTION, Term.SOURCE, Term.CAPACITY));
    if (model.options().time().isPresent()) {
      terms.put(Term.INITIAL, held.atTime(model.start()));
    }
    return material(terms, List.of(), held);
  }

  private Material material(Map<Term, Value> terms, List<Expr> supplies, @Nullable Value held) {
    MaterialExpressions.Statement statement =
        new MaterialExpressions.Statement(
            terms, supplies, held, model.options().advection(), new CoordinateTransform(mesh));
    return new Material(
        new MaterialExpressions(statement, inputs, model.start()), mesh.embedding());
  }

  /** The volume over which a supply is spread, which leaves out the held regions. */
  private double volume(Predicate<List<Group>> covers) {
    Set<List<Group>> free =
        mesh.regions().stream()
            .filter(covers)
            .filter(groups -> HeldRegions.value(mesh, regions, groups) == null)
            .collect(Collectors.toSet());
    return mesh.cells().stream()
        .filter(cell -> free.contains(cell.groups()))
        .mapToDouble(mesh::volume)
        .sum();
  }

  private static String describe(List<Group> groups) {
    return groups.isEmpty()
        ? "the domain"
        : groups.stream()
            .map(group -> Text.excerpt(group.name()))
            .collect(Collectors.joining(" and "));
  }
}
