package org.qtdg.dg;

import java.util.List;
import java.util.function.Consumer;
import org.qtdg.geometry.Quadrature;
import org.qtdg.linalg.Vectors;
import org.qtdg.linalg.batch.Batcher;
import org.qtdg.linalg.batch.Interleaving;
import org.qtdg.mesh.AffineRules;
import org.qtdg.mesh.Element;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.ListView;
import org.qtdg.mesh.Mesh;
import org.qtdg.problem.Problem;
import org.qtdg.space.DiscreteSpace;
import org.qtdg.velocity.DiscreteVelocity;

/**
 * Samples faces for the assembly, and hands them on in batches. A batch is a list of its sides: one
 * if the faces have a boundary condition, and otherwise two. The side whose cell comes later goes
 * first, since a symmetric matrix keeps only its block.
 */
final class FaceBatcher {
  private final DiscreteVelocity velocity;
  private final Problem problem;
  private final Mesh mesh;
  private final DiscreteSpace space;
  private final double[] traceConstants;
  private final Batcher<Face> plain;
  private final Batcher<List<FaceBatch.Sample>> others;

  FaceBatcher(
      DiscreteVelocity velocity,
      DiscreteSpace space,
      double[] traceConstants,
      Consumer<List<FaceBatch>> action) {
    this.velocity = velocity;
    this.space = space;
    this.traceConstants = traceConstants;
    problem = velocity.problem();
    mesh = problem.mesh();
    plain = new Batcher<>(faces -> action.accept(sidesOfPlain(faces)));
    others =
        new Batcher<>(
            faces ->
                action.accept(
                    faces.get(0).size() == 1
                        ? List.of(side(faces, 0))
                        : List.of(side(faces, 0), side(faces, 1))));
  }

  /** Adds a face that leads. */
  void add(Face face) {
    if (isPlain(face)) {
      int points = AffineRules.pointsOnSide(face.element(), face.side(), velocity.degree());
      if (Batcher.isWorthwhile(entries(points))) {
        plain.add(
            face,
            List.of(
                mesh.region(face.cell()),
                face.element().shape(),
                face.element().sideVertices(face.side()).length),
            entries(points));
        return;
      }
    }
    FaceBatch.Sample own = sample(face);
    long entries = entries(own.rule().size());
    FaceBatch.Sample twin = face.isBoundary() ? own : own.twin(problem);
    if (own.boundary() == null) {
      List<FaceBatch.Sample> pair = isEarlier(face) ? List.of(twin, own) : List.of(own, twin);
      others.add(pair, List.of(pair.get(0).kind(problem), pair.get(1).kind(problem)), entries);
    } else {
      others.add(List.of(own), own.kind(problem), entries);
      // An interface that is held at a value bounds both its cells.
      if (!face.isBoundary()) {
        others.add(List.of(twin), twin.kind(problem), entries);
      }
    }
  }

  /** Hands on the batches that are not full. */
  void finish() {
    plain.finish();
    others.finish();
  }

  /**
   * The entries of a face's largest table. The basis counts as one, since gathering it into lanes
   * costs more than they save where it is not kept in them.
   */
  private long entries(int points) {
    int m = space.monomials().size();
    return (long) m * Math.max(m, 2 * points);
  }

  private static boolean isEarlier(Face face) {
    return face.cell() < face.neighbour();
  }

  private FaceBatch.Sample sample(Face face) {
    return FaceBatch.Sample.of(problem, face, problem.rules().of(face, velocity.degree()));
  }

  private FaceBatch side(List<List<FaceBatch.Sample>> faces, int side) {
    return FaceBatch.of(FaceBatch.onSide(faces, side), velocity, space.frames(), traceConstants);
  }

  /**
   * Whether a face is a whole flat side within a region, with no data of its own, as most are. Its
   * rule is then made for a batch at once.
   */
  private boolean isPlain(Face face) {
    return !face.isOutline()
        && face.portion() == null
        && AffineRules.apply(mesh, face.element())
        && mesh.region(face.cell()) == mesh.region(face.neighbour())
        && problem.joint(face) == null
        && !problem.rules().isComposite(face)
        && !velocity.isCorrected();
  }

  private List<FaceBatch> sidesOfPlain(List<Face> faces) {
    Element[] elements = new Element[faces.size()];
    int[] sides = new int[faces.size()];
    for (int lane = 0; lane < sides.length; lane++) {
      elements[lane] = faces.get(lane).element();
      sides[lane] = faces.get(lane).side();
    }
    Quadrature rule = new AffineRules(elements).onSides(sides, velocity.degree());
    return List.of(
        sideOfPlain(faces, rule, /* earlier= */ false),
        sideOfPlain(faces, rule, /* earlier= */ true));
  }

  /** The side of the earlier or the later cells, given the rule of the faces that lead. */
  private FaceBatch sideOfPlain(List<Face> faces, Quadrature rule, boolean earlier) {
    int[] cells = new int[faces.size()];
    double[] signs = new double[cells.length];
    for (int lane = 0; lane < cells.length; lane++) {
      Face face = faces.get(lane);
      signs[lane] = isEarlier(face) == earlier ? 1 : -1;
      cells[lane] = signs[lane] > 0 ? face.cell() : face.neighbour();
    }
    double[] allSigns = Interleaving.spread(signs, rule.size());
    double[][] normals = new double[mesh.dimension()][];
    for (int k = 0; k < normals.length; k++) {
      normals[k] = Vectors.product(allSigns, rule.normals()[k]);
    }
    List<FaceBatch.Sample> samples =
        new ListView<>(
            cells.length,
            lane ->
                signs[lane] > 0 ? sample(faces.get(lane)) : sample(faces.get(lane)).twin(problem));
    return FaceBatch.ofPlain(
        samples,
        lane -> (signs[lane] > 0 ? faces.get(lane) : mesh.twin(faces.get(lane))).element(),
        cells,
        new Quadrature(rule.x(), rule.weights(), normals),
        problem,
        space.frames(),
        traceConstants);
  }
}
