package org.qtdg.post;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.qtdg.base.Workers;
import org.qtdg.dg.CellRules;
import org.qtdg.dg.FluxIntegrals;
import org.qtdg.dg.Solution;
import org.qtdg.dg.SolutionBatch;
import org.qtdg.geometry.Points;
import org.qtdg.geometry.Quadrature;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.Cell;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Group;
import org.qtdg.mesh.Mesh;
import org.qtdg.model.FluxSum;
import org.qtdg.problem.InterfaceSides;
import org.qtdg.problem.Problem;

/** The loops over cells and faces that add up to the {@link Measurements} of a solution. */
final class MeasuringPass {
  /** What was measured on some cells or faces, and those of them that may hold an extreme. */
  record Part(Measurements measured, List<Patch> rivals) {}

  private MeasuringPass() {}

  /** Adds the measurements on this rank's faces to those in its cells. */
  static Part withFaces(Solution solution, List<Part> inCells, double unit, Workers workers) {
    Problem problem = solution.problem();
    Mesh mesh = solution.mesh();
    List<Part> parts = new ArrayList<>(inCells);
    parts.addAll(solution.mapMeasuredFaces(workers, faces -> ofFaces(solution, faces, unit)));
    Map<String, Statistics> regions = new LinkedHashMap<>();
    mesh.groups().stream()
        .filter(group -> group.dimension() == mesh.dimension())
        .forEach(group -> regions.put(group.name(), Statistics.NONE));
    Map<String, Measurements.Boundary> boundaries = new LinkedHashMap<>();
    problem
        .faceGroups()
        .keySet()
        .forEach(
            name ->
                boundaries.put(
                    name,
                    new Measurements.Boundary(Statistics.NONE, FluxIntegrals.NONE, Map.of())));
    Map<String, Measurements.Interface> interfaces = new LinkedHashMap<>();
    problem
        .interfaces()
        .keySet()
        .forEach(
            name ->
                interfaces.put(
                    name,
                    new Measurements.Interface(0, 0, FluxIntegrals.NONE, FluxIntegrals.NONE)));
    // In the convective form, what a jump in the flow adds or takes away belongs to the equation.
    List<Face> jumps =
        solution.velocity().jumps().stream()
            .filter(
                face ->
                    !solution.velocity().advection().conservesFlux()
                        && solution.owned().holds(face.cell())
                        && problem.joint(face) == null
                        && !problem.isHeld(face.cell())
                        && !problem.isHeld(face.neighbour()))
            .toList();
    Map<Face, FluxIntegrals> fluxes = FluxIntegrals.of(solution, jumps, unit);
    double gained =
        jumps.stream()
            .flatMap(face -> Stream.of(face, mesh.twin(face)))
            .map(fluxes::get)
            .mapToDouble(FluxIntegrals::total)
            .sum();
    Measurements all =
        parts.stream()
            .map(Part::measured)
            .reduce(
                new Measurements(
                    Statistics.NONE,
                    Statistics.NONE,
                    regions,
                    boundaries,
                    interfaces,
                    gained + intoHeldRegions(solution, unit),
                    0,
                    null),
                Measurements::plus);
    return new Part(all, parts.stream().flatMap(part -> part.rivals.stream()).toList());
  }

  /** What the owned cells give to held regions, which the balance leaves out. */
  private static double intoHeldRegions(Solution solution, double unit) {
    Problem problem = solution.problem();
    List<Face> faces =
        problem.interfaceFaces().stream()
            .filter(
                face ->
                    solution.owned().holds(face.cell())
                        && !problem.isHeld(face.cell())
                        && problem.isHeld(face.neighbour()))
            .toList();
    Map<Face, FluxIntegrals> fluxes = FluxIntegrals.of(solution, faces, unit);
    return faces.stream().map(fluxes::get).mapToDouble(FluxIntegrals::total).sum();
  }

  static Part ofCells(Solution solution, int from, int to, boolean exactByCell) {
    Problem problem = solution.problem();
    // An error needs one degree more than the assembly: it is small at the points that were used.
    int degree = solution.method().degree() + (problem.hasExact() ? 1 : 0);
    double[][][] outlines = new double[to - from][][];
    List<Measurements> parts = new ArrayList<>();
    List<Patch> patches = new ArrayList<>();
    CellRules.forEach(
        problem,
        from,
        to,
        index -> {
          Cell cell = problem.mesh().cell(index);
          outlines[index - from] = cell.outline();
          return problem.mesh().quadrature(cell, degree);
        },
        batch ->
            parts.add(
                ofBatch(
                    solution,
                    batch,
                    Arrays.stream(batch.cells())
                        .mapToObj(cell -> outlines[cell - from])
                        .toArray(double[][][]::new),
                    exactByCell,
                    patches::add)));
    return new Part(
        parts.stream().reduce(Measurements::plus).orElseThrow(),
        Extremes.rivals(problem.mesh(), patches));
  }

  private static Measurements ofBatch(
      Solution solution,
      CellRules batch,
      double[][][] outlines,
      boolean exactByCell,
      Consumer<Patch> sampled) {
    Problem problem = solution.problem();
    int[] cells = batch.cells();
    Quadrature rule = batch.rule();
    SolutionBatch u = solution.at(cells, rule.x());
    double[] inside = u.values();
    double[][] onOutlines =
        solution.values(cells.length, lane -> cells[lane], lane -> outlines[lane]);
    // The core of a point source counts among the extremes with its mean alone.
    double[] samples = inside.clone();
    for (int lane = 0; lane < cells.length; lane++) {
      if (problem.points().isCore(cells[lane])) {
        Quadrature own =
            problem.mesh().quadrature(problem.mesh().cell(cells[lane]), solution.method().degree());
        double mean = own.integral(solution.values(cells[lane], own.x())) / own.measure();

        for (int q = lane; q < samples.length; q += cells.length) {
          samples[q] = mean;
        }
      }
    }
    Statistics domain =
        new Statistics(cells.length, rule.measure(), rule.integral(inside), samples[0], samples[0])
            .including(samples);
    double absorbed = 0;
    double gross = 0;
    Statistics offPeak = Statistics.NONE;
    for (int lane = 0; lane < cells.length; lane++) {
      Patch patch = Patch.ofCell(cells[lane], samples, lane, cells.length);
      patch = problem.points().isCore(cells[lane]) ? patch : patch.including(onOutlines[lane]);
      sampled.accept(patch);
      domain = problem.points().isCore(cells[lane]) ? domain : domain.including(onOutlines[lane]);
      offPeak =
          problem.points().isInPeak(cells[lane]) ? offPeak : offPeak.including(onOutlines[lane]);
      double own = problem.isHeld(cells[lane]) ? 0 : solution.absorbed(cells[lane]);
      absorbed += own;
      gross += Math.abs(own);
    }
    Map<String, Statistics> regions = new HashMap<>();
    for (String name : Group.names(problem.mesh().groups(cells[0]))) {
      regions.merge(name, domain, Statistics::plus);
    }
    return new Measurements(
        domain,
        Arrays.stream(cells).anyMatch(problem.points()::isInPeak) ? offPeak : domain,
        regions,
        Map.of(),
        Map.of(),
        absorbed,
        gross,
        problem.hasExact()
            ? ErrorNorms.of(problem, batch, inside, u.gradient(), outlines, onOutlines, exactByCell)
            : null);
  }

  private static Part ofFaces(Solution solution, List<Face> faces, double unit) {
    Problem problem = solution.problem();
    Mesh mesh = solution.mesh();
    List<Quadrature> rules =
        faces.stream().map(face -> mesh.quadrature(face, solution.method().degree())).toList();
    double[][] values =
        solution.values(faces.size(), k -> faces.get(k).cell(), k -> rules.get(k).x());
    double[][] rims =
        solution.values(faces.size(), k -> faces.get(k).cell(), k -> faces.get(k).lattice(2));
    Map<Face, FluxIntegrals> fluxes = FluxIntegrals.of(solution, faces, unit);
    Statistics[] extremes = new Statistics[mesh.regions().size()];
    Arrays.fill(extremes, Statistics.NONE);
    Statistics offPeak = Statistics.NONE;
    Map<String, Measurements.Boundary> boundaries = new HashMap<>();
    Map<String, Measurements.Interface> interfaces = new HashMap<>();
    List<Patch> patches = new ArrayList<>();
    double outflow = 0;
    for (int k = 0; k < faces.size(); k++) {
      Face face = faces.get(k);
      Quadrature rule = rules.get(k);
      // A glued face is only a part of its side, so the side's rim is not on it.
      Statistics side =
          Statistics.of(rule, values[k], face.portion() != null ? new double[0] : rims[k]);
      if (problem.points().isCore(face.cell())) {
        side =
            new Statistics(
                    1,
                    side.measure(),
                    side.integral(),
                    Statistics.NONE.min(),
                    Statistics.NONE.max())
                .including(Arrays.stream(values[k]).average().orElseThrow());
      }
      Statistics own = side;
      List<String> groups = Problem.groupsOf(face);
      patches.add(Patch.ofFace(face, groups, side.min(), side.max()));
      FluxIntegrals flux = requireNonNull(fluxes.get(face));
      // A flow that crosses a periodic jump takes out more than it brings back.
      boolean open =
          face.isBoundary()
              || (face.isOutline() && problem.hasJump() && !problem.isHeld(face.neighbour()));
      outflow += open && !problem.isHeld(face.cell()) ? flux.total() : 0;
      if (problem.joint(face) != null) {
        double[] beyond = solution.values(face.neighbour(), mesh.onTwin(face, rule).x());
        patches.add(Patch.ofFace(mesh.twin(face), groups, beyond));
        own =
            Statistics.of(rule, Vectors.scaled(0.5, Points.plus(values[k], 1, beyond)), beyond)
                .including(side);
        outflow +=
            face.isOutline()
                ? 0
                : flux.total() + requireNonNull(fluxes.get(mesh.twin(face))).total();
      }
      for (String name : groups) {
        boundaries.merge(
            name,
            new Measurements.Boundary(
                own, face.isOutline() ? flux : FluxIntegrals.UNDEFINED, fluxParts(solution, face)),
            Measurements.Boundary::plus);
        if (!face.isOutline()) {
          InterfaceSides sides = requireNonNull(problem.interfaces().get(name));
          interfaces.merge(
              name,
              Measurements.Interface.of(mesh, face, rule.measure(), sides, fluxes),
              Measurements.Interface::plus);
        }
      }
      extremes[mesh.region(face.cell())] = extremes[mesh.region(face.cell())].including(side);
      offPeak = problem.points().isInPeak(face.cell()) ? offPeak : offPeak.including(side);
    }
    // No value on a face may lie outside the range of its region or of the domain.
    Map<String, Statistics> regions = new HashMap<>();
    for (int region = 0; region < extremes.length; region++) {
      for (String name : Group.names(mesh.regions().get(region))) {
        regions.merge(name, extremes[region], Statistics::plus);
      }
    }
    return new Part(
        new Measurements(
            Arrays.stream(extremes).reduce(Statistics.NONE, Statistics::plus),
            offPeak,
            regions,
            boundaries,
            interfaces,
            outflow,
            0,
            null),
        Extremes.rivals(mesh, patches));
  }

  private static Map<String, Double> fluxParts(Solution solution, Face face) {
    Problem problem = solution.problem();
    if (!face.isBoundary() || !(problem.condition(face).stated() instanceof FluxSum)) {
      return Map.of();
    }
    Quadrature rule = problem.rules().of(face, solution.method().degree());
    return problem.condition(face).fluxParts(face, rule, solution.values(face.cell(), rule.x()));
  }
}
