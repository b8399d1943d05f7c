package org.qtdg.space;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.qtdg.expr.Monomials;
import org.qtdg.geometry.Points;
import org.qtdg.geometry.Quadrature;
import org.qtdg.linalg.batch.Batcher;
import org.qtdg.linalg.batch.Interleaving;
import org.qtdg.linalg.batch.MatrixBatch;
import org.qtdg.mesh.AffineRules;
import org.qtdg.mesh.Cell;
import org.qtdg.mesh.Element;
import org.qtdg.mesh.Face;
import org.qtdg.model.Term;
import org.qtdg.problem.Coefficients;
import org.qtdg.problem.Material;
import org.qtdg.problem.Problem;
import org.qtdg.velocity.DiscreteVelocity;

/**
 * The equation sampled on some cells of one kind: all that their spaces and their integrals are
 * built from. Values at points are interleaved, with a lane for each cell.
 *
 * @param inside the coefficients at the points of {@code volume}
 */
public record CellBatch(
    DiscreteVelocity velocity,
    int[] cells,
    FrameBatch frames,
    Quadrature volume,
    Coefficients inside,
    CellBoundary boundary) {

  /** What cells must have in common to share a batch. */
  private record Kind(
      Material material,
      int points,
      int facePoints,
      int vertices,
      boolean hasRemainder,
      boolean drains) {}

  private record Affine(int index, Element element) {}

  private record Rules(
      int index, Cell cell, Quadrature volume, List<Quadrature> faces, Quadrature boundary) {}

  /** Samples the cells from one index up to another, with the rules for the velocity's degree. */
  public static void forEach(
      DiscreteVelocity velocity, int from, int to, Consumer<CellBatch> action) {
    Problem problem = velocity.problem();
    int degree = velocity.degree();
    long monomials = Monomials.count(problem.mesh().dimension(), degree);
    Batcher<Rules> batcher = new Batcher<>(batch -> action.accept(of(velocity, batch)));
    Batcher<Affine> affine = new Batcher<>(batch -> action.accept(ofAffine(velocity, batch)));
    for (int i = from; i < to; i++) {
      Cell cell = problem.mesh().cell(i);
      if (hasAffineRules(velocity, i, cell)) {
        Element element = cell.elements().get(0);
        int points =
            Math.max(
                AffineRules.pointsInside(element, degree),
                cell.faces().size() * AffineRules.pointsOnSide(element, 0, degree));
        affine.add(
            new Affine(i, element),
            List.of(problem.material(i), element.shape(), velocity.drains(i)),
            monomials * points);
        continue;
      }
      Quadrature volume = problem.rules().of(i, degree);
      List<Quadrature> faces = new ArrayList<>(cell.faces().size());
      for (Face face : cell.faces()) {
        faces.add(problem.rules().of(face, degree));
      }
      Quadrature boundary = Quadrature.join(faces);
      int vertices = cell.elements().size() > 1 ? 0 : cell.elements().get(0).vertices.length;
      batcher.add(
          new Rules(i, cell, volume, faces, boundary),
          new Kind(
              problem.material(i),
              volume.size(),
              boundary.size(),
              vertices,
              velocity.hasRemainder(i),
              velocity.drains(i)),
          monomials * Math.max(volume.size(), boundary.size()));
    }
    affine.finish();
    batcher.finish();
  }

  /**
   * Whether the Gauss rules of a cell's element serve it. They do not if its data are rough, or if
   * its beta . n must be taken at the very points of each face's rule.
   */
  private static boolean hasAffineRules(DiscreteVelocity velocity, int index, Cell cell) {
    Problem problem = velocity.problem();
    return cell.elements().size() == 1
        && AffineRules.apply(problem.mesh(), cell.elements().get(0))
        && !velocity.hasRemainder(index)
        && !(velocity.isCorrected() && problem.material(index).lacks(Term.VELOCITY))
        && !problem.rules().isComposite(index)
        && !problem.rules().hasCompositeFace(cell);
  }

  private static CellBatch ofAffine(DiscreteVelocity velocity, List<Affine> batch) {
    Problem problem = velocity.problem();
    int lanes = batch.size();
    int[] cells = new int[lanes];
    Element[] elements = new Element[lanes];
    for (int lane = 0; lane < lanes; lane++) {
      cells[lane] = batch.get(lane).index;
      elements[lane] = batch.get(lane).element;
    }
    AffineRules rules = new AffineRules(elements);
    Quadrature volume = rules.inside(velocity.degree());
    Coefficients inside = BatchSampling.inside(problem, cells, volume.x());
    // With constant K and beta, the trace constant and the moment constraints integrate polynomials
    // of degree 2p - 2 at most over the faces, so the rule of one degree less is exact.
    CellBoundary.Rule rule =
        problem.material(cells[0]).isUniform()
            ? CellBoundary.Rule.ofUniform(
                lanes, rules.onEachSide(Math.max(0, velocity.degree() - 1)))
            : CellBoundary.Rule.of(lanes, Quadrature.join(rules.onEachSide(velocity.degree())));
    Coefficients onBoundary =
        BatchSampling.onFaces(problem, cells, lane -> elements[lane], rule.samples().x());
    return new CellBatch(
        velocity,
        cells,
        FrameBatch.of(volume, lanes),
        volume,
        inside,
        new CellBoundary(rule, onBoundary, rule.samples().normalPart(onBoundary.velocity())));
  }

  private static CellBatch of(DiscreteVelocity velocity, List<Rules> rules) {
    Problem problem = velocity.problem();
    int lanes = rules.size();
    int[] cells = new int[lanes];

    for (int lane = 0; lane < lanes; lane++) {
      cells[lane] = rules.get(lane).index;
    }
    Quadrature volume = BatchSampling.interleave(lanes, lane -> rules.get(lane).volume);
    Coefficients inside = BatchSampling.inside(problem, cells, volume.x());
    Quadrature boundary = BatchSampling.interleave(lanes, lane -> rules.get(lane).boundary);
    Material material = problem.material(cells[0]);
    Coefficients onBoundary =
        rules.get(0).cell.elements().size() > 1 && material.jumps()
            ? BatchSampling.laneByLane(lanes, lane -> faceByFace(material, rules.get(lane)))
            : BatchSampling.onFaces(
                problem, cells, lane -> rules.get(lane).cell.elements().get(0), boundary.x());
    double[] across = boundary.normalPart(onBoundary.velocity());
    for (int lane = 0; lane < lanes && velocity.isCorrected(); lane++) {
      Rules own = rules.get(lane);
      Interleaving.put(
          velocity.corrected(own.cell.faces(), own.faces, Interleaving.lane(across, lane, lanes)),
          across,
          lane,
          lanes);
    }
    return new CellBatch(
        velocity,
        cells,
        FrameBatch.of(volume, lanes),
        volume,
        inside,
        new CellBoundary(CellBoundary.Rule.of(lanes, boundary), onBoundary, across));
  }

  /** On a polytope, each face takes its limit from within its own element. */
  private static Coefficients faceByFace(Material material, Rules rules) {
    List<Coefficients> parts =
        IntStream.range(0, rules.faces.size())
            .mapToObj(
                k ->
                    material.onSides(
                        rules.index, rules.faces.get(k).x(), rules.cell.faces().get(k).element()))
            .toList();
    return new Coefficients(
        Points.join(parts.stream().map(Coefficients::diffusion).toList()),
        Points.join(parts.stream().map(Coefficients::velocity).toList()),
        new double[0],
        new double[0]);
  }

  public int lanes() {
    return cells.length;
  }

  public Problem problem() {
    return velocity.problem();
  }

  /** A row of interleaved values, or several. */
  public MatrixBatch rows(double[]... values) {
    return MatrixBatch.ofRows(cells.length, values);
  }
}
