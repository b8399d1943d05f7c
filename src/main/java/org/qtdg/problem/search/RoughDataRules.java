package org.qtdg.problem.search;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qtdg.base.Place;
import org.qtdg.base.Warning;
import org.qtdg.base.WarningCode;
import org.qtdg.base.Workers;
import org.qtdg.mesh.Element;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Mesh;
import org.qtdg.mesh.QuadraturePatch;
import org.qtdg.model.BoundaryLaw;
import org.qtdg.model.Term;
import org.qtdg.model.Value;
import org.qtdg.problem.BoundaryCondition;
import org.qtdg.problem.Material;
import org.qtdg.problem.Problem;
import org.qtdg.problem.QuadratureRules;

/**
 * Quadrature rules that resolve a problem's data, and warnings on what stays unresolved.
 *
 * @param warnings on data that the cells cannot resolve
 * @param provisionalWarnings on data whose totals are right but whose shape is not resolved. The
 *     solution may show that this does no harm
 */
public record RoughDataRules(
    QuadratureRules rules, List<Warning> warnings, List<Warning> provisionalWarnings) {
  /**
   * A polynomial up to this degree has no narrow peak, so it is not searched. It is a judgement.
   */
  public static final int SMOOTH_DEGREE = 16;

  public static RoughDataRules of(Problem problem, int degree, Workers workers) {
    Mesh mesh = problem.mesh();
    Map<Integer, List<QuadraturePatch>> ofCells = new HashMap<>();
    Map<Face, List<QuadraturePatch>> ofFaces = new HashMap<>();
    Function<IntegrationDomain, List<QuadraturePatch>> patches =
        domain -> {
          Face face = domain.face();
          List<QuadraturePatch> known =
              face == null ? ofCells.get(domain.cell()) : ofFaces.get(face);
          return known != null
              ? known
              : face != null
                  ? List.of(QuadraturePatch.of(face))
                  : whole(mesh.cell(domain.cell()).elements());
        };
    List<Warning> warnings = new ArrayList<>();
    List<Warning> provisionalWarnings = new ArrayList<>();
    for (Datum datum : data(problem)) {
      // A Gauss rule of n points resolves a phase of about 3 n / 4 radians to some six digits.
      AdaptiveQuadrature search =
          new AdaptiveQuadrature(
              datum.domains, patches, datum.isDiffusion, 0.75 * degree + 0.25, workers);
      List<IntegrationDomain> divided = new ArrayList<>();
      search.forEachDivided(
          (domain, own) -> {
            divided.add(domain);
            Face face = domain.face();
            if (face == null) {
              ofCells.put(domain.cell(), own);
            } else {
              ofFaces.put(face, own);
            }
          });
      ProjectionError projectionError = new ProjectionError(mesh, patches, degree, workers);
      Optional<IntegrationDomain> unresolved = search.unresolved();
      if (unresolved.isPresent() && datum.warns) {
        String result = "is too fine for the search that integrates it, so its total may be wrong";
        warnings.add(unresolved(mesh, unresolved.get(), result));
      } else if (datum.isDiffusion) {
        String result = "cannot be followed by their polynomials, so fluxes may be far off";
        projectionError
            .ofDiffusion(divided)
            .ifPresent(domain -> warnings.add(unresolved(mesh, domain, result)));
      } else if (datum.isLoad) {
        String result =
            "cannot be followed by their polynomials. Its total is right, but u near it is not";
        projectionError
            .ofLoad(datum.domains, divided)
            .ifPresent(domain -> provisionalWarnings.add(unresolved(mesh, domain, result)));
      }
    }
    return new RoughDataRules(
        new QuadratureRules(mesh, ofCells, ofFaces), warnings, provisionalWarnings);
  }

  private static List<QuadraturePatch> whole(List<Element> elements) {
    return elements.size() == 1
        ? List.of(QuadraturePatch.of(elements.get(0)))
        : elements.stream().map(QuadraturePatch::of).toList();
  }

  /**
   * A coefficient or boundary value. It is a load if its shape shows in u. An initial value may be
   * as rough as it likes, and is not warned of.
   */
  private record Datum(
      List<IntegrationDomain> domains, boolean isDiffusion, boolean isLoad, boolean warns) {}

  private static List<Datum> data(Problem problem) {
    Mesh mesh = problem.mesh();
    List<Datum> data = new ArrayList<>();
    for (Term term : Term.values()) {
      Predicate<Material> rough =
          material ->
              isSearched(term, material, problem)
                  && !material.field(term).isPolynomial(SMOOTH_DEGREE);
      if (problem.hasMaterial(rough)) {
        IdentityHashMap<Material, Place> places = new IdentityHashMap<>();
        BiFunction<Integer, @Nullable Face, IntegrationDomain> domain =
            (cell, face) ->
                new IntegrationDomain(
                    cell,
                    face,
                    problem.material(cell).field(term),
                    places.computeIfAbsent(problem.material(cell), own -> own.place(term)));
        data.add(
            new Datum(
                IntStream.range(0, mesh.cellCount())
                    .filter(cell -> rough.test(problem.material(cell)))
                    // Dispersion is infinite at a well, which no smaller cell would change.
                    .filter(cell -> term != Term.DIFFUSION || problem.velocities().wells(cell) == 0)
                    .mapToObj(cell -> domain.apply(cell, null))
                    .toList(),
                term == Term.DIFFUSION,
                term != Term.INITIAL,
                term != Term.INITIAL));
        if (term == Term.VELOCITY && mesh.dimension() > 1) {
          List<IntegrationDomain> faces =
              mesh.faces(face -> face.leads() && face.portion() == null).stream()
                  .filter(face -> rough.test(problem.material(face.cell())))
                  .map(face -> domain.apply(face.cell(), face))
                  .toList();
          data.add(new Datum(faces, false, false, true));
        }
      }
    }
    Map<Value, Datum> values = new LinkedHashMap<>();
    boolean smooth =
        mesh.outlineSamples().stream()
            .allMatch(face -> problem.condition(face).isPolynomial(SMOOTH_DEGREE));
    for (Face face : smooth ? List.<Face>of() : mesh.boundaryFaces()) {
      if (mesh.dimension() == 1 || face.portion() != null || mesh.isOnAxis(face)) {
        continue;
      }
      BoundaryCondition condition = problem.condition(face);
      for (Value value : condition.on(face).values()) {
        if (!condition.field(value).isPolynomial(SMOOTH_DEGREE)) {
          boolean isLoad = condition.on(face).subject() != BoundaryLaw.Subject.VALUE;
          Datum datum =
              values.computeIfAbsent(
                  value, key -> new Datum(new ArrayList<>(), false, isLoad, true));
          datum.domains.add(
              new IntegrationDomain(
                  face.cell(), face, condition.field(value), value.place(problem.time())));
        }
      }
    }
    data.addAll(values.values());
    return data;
  }

  private static boolean isSearched(Term term, Material material, Problem problem) {
    return switch (term) {
      case DIFFUSION, REACTION, SOURCE -> true;
      case VELOCITY -> !material.velocityOrigin().isDiscrete();
      case CAPACITY -> !material.formula(term).get(0).usesU();
      case INITIAL -> problem.time() == problem.model().start();
      case EXACT -> false;
    };
  }

  private static Warning unresolved(Mesh mesh, IntegrationDomain domain, String consequence) {
    Face face = domain.face();
    return WarningCode.UNRESOLVED_DATA.warning(
        domain.place()
            + " has a jump or a narrow peak inside "
            + (face == null ? "cells" : "faces")
            + ", as near "
            + mesh.embedding()
                .describe(face == null ? mesh.cell(domain.cell()).centre() : face.centre())
            + ". It "
            + consequence
            + ". Draw that feature in the geometry, or make the cells there smaller than it.");
  }
}
