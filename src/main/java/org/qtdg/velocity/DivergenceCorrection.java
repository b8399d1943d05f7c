package org.qtdg.velocity;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.qtdg.base.UnionFind;
import org.qtdg.base.Workers;
import org.qtdg.linalg.Vectors;
import org.qtdg.linalg.iterative.GraphLaplacian;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Mesh;

/**
 * The least change to the face fluxes that balances every cell, found as the currents in a resistor
 * network. Faces take it in proportion to their speed. It leaves through the outlets, so that
 * inlets keep their flow.
 */
final class DivergenceCorrection {
  /** An excess below this share of a cell's flow is rounding error: about one ulp. */
  private static final double ROUNDING = 2e-16;

  /** Faces below this share of the greatest speed are left out, for the network's conditioning. */
  private static final double STAGNANT = 1e-12;

  private DivergenceCorrection() {}

  /** Returns the change to each flux, given each cell's excess outflow. */
  static double[] of(
      Mesh mesh, List<FaceFlux> fluxes, Set<Face> walls, double[] excess, Workers workers) {
    double unit = fluxes.stream().mapToDouble(FaceFlux::speed).max().orElse(0);
    double[] flow = new double[excess.length];
    UnionFind parts = new UnionFind(excess.length);
    List<Integer> links = new ArrayList<>();
    List<Integer> open = new ArrayList<>();
    for (int k = 0; k < fluxes.size(); k++) {
      FaceFlux flux = fluxes.get(k);
      Face face = flux.face();
      flow[face.cell()] += flux.speed();
      if (flux.hasStagnantSide()
          || flux.speed() <= STAGNANT * unit
          || walls.contains(face)
          || face.neighbour() == face.cell()) {
        continue;
      }
      if (!face.isBoundary()) {
        parts.join(face.cell(), face.neighbour());
        links.add(k);
      } else if (Math.abs(flux.net()) > 1e-8 * flux.speed()) {
        open.add(k);
      }
    }
    double[] change = new double[fluxes.size()];
    double tolerance = 8 * ROUNDING * Vectors.norm(flow);
    if (!(Vectors.norm(excess) > tolerance)) {
      return change;
    }
    BitSet grounded = new BitSet();
    for (int sign : new int[] {1, -1}) {
      List<Integer> more =
          open.stream()
              .filter(
                  k ->
                      sign * fluxes.get(k).net() > 0
                          && !grounded.get(parts.find(fluxes.get(k).face().cell())))
              .toList();
      more.forEach(k -> grounded.set(parts.find(fluxes.get(k).face().cell())));
      links.addAll(more);
    }
    // A closed part has a net excess only from quadrature error, which its first cell keeps.
    int[] closed =
        IntStream.range(0, excess.length)
            .filter(cell -> parts.find(cell) == cell && !grounded.get(cell))
            .toArray();
    double[] currents =
        GraphLaplacian.currents(
            IntStream.concat(
                    links.stream().mapToInt(k -> fluxes.get(k).face().cell()),
                    Arrays.stream(closed))
                .toArray(),
            IntStream.concat(
                    links.stream().mapToInt(k -> fluxes.get(k).face().neighbour()),
                    Arrays.stream(closed).map(cell -> -1))
                .toArray(),
            DoubleStream.concat(
                    links.stream().mapToDouble(k -> weight(fluxes.get(k)) / unit),
                    Arrays.stream(closed).mapToDouble(cell -> 1))
                .toArray(),
            Vectors.scaled(-1 / unit, excess),
            mesh.centres(),
            tolerance / unit,
            workers);
    for (int k = 0; k < links.size(); k++) {
      change[links.get(k)] = unit * currents[k];
    }
    return change;
  }

  /** A face's conductance. An outlet's is its net flow, so that it never turns into an inlet. */
  private static double weight(FaceFlux flux) {
    return flux.face().isBoundary() ? Math.abs(flux.net()) : flux.speed();
  }
}
