package org.qtdg.mesh.topology;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.qtdg.base.InputException;
import org.qtdg.base.Text;
import org.qtdg.base.Workers;
import org.qtdg.geometry.Embedding;
import org.qtdg.geometry.Points;
import org.qtdg.mesh.CellTable;
import org.qtdg.mesh.Element;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.FaceTable;
import org.qtdg.mesh.Group;
import org.qtdg.mesh.Label;
import org.qtdg.mesh.Mesh;
import org.qtdg.mesh.MeshFile;
import org.qtdg.mesh.MeshFile.Entry;
import org.qtdg.mesh.RigidMotion;
import org.qtdg.mesh.Symmetry;
import org.qtdg.mesh.reference.ReferencePoints;
import org.qtdg.mesh.reference.Serendipity;
import org.qtdg.mesh.reference.Shape;
import org.qtdg.mesh.reference.ShapeFunctions;

/** Builds a mesh from a file: picks the domain, checks the elements and pairs their sides. */
public final class MeshBuilder {
  /**
   * A Jacobian determinant below this share of diameter^dimension is rounding error: about 500
   * ulps.
   */
  static final double DEGENERATE = 1e-13;

  /** At a node it may vanish, and counts as negative only beyond this multiple of that error. */
  static final double FOLDED = 1e7;

  /** The cells in one task of a parallel loop: enough that handing it out costs nothing. */
  private static final int BATCH = 1024;

  private final MeshFile file;
  private final int dimension;
  private final List<Entry> domain;
  private final Embedding embedding;
  private final double[][] x;

  /** Checks the elements of a file and finds their faces. */
  public static Mesh build(MeshFile file) {
    try (Workers alone = new Workers(1)) {
      return build(file, alone);
    }
  }

  /** The same on several threads. The mesh does not depend on their number. */
  public static Mesh build(MeshFile file, Workers workers) {
    return new MeshBuilder(file).build(workers);
  }

  /** Snaps the nearly straight cells of a file, and straightens the tangled ones. */
  public static CellStraightening.Result straighten(MeshFile file) {
    MeshBuilder builder = new MeshBuilder(file);
    return new CellStraightening(file, builder.domain, builder.embedding).run();
  }

  private MeshBuilder(MeshFile given) {
    file = CollapsedElements.reduce(given);
    dimension = CollapsedElements.dimension(file.entries());
    if (dimension == 0) {
      throw mistake(
          "there are no cells. Mesh the geometry in Gmsh before saving it, or give the .geo itself.");
    }
    domain = selectDomain();
    embedding = Embedding.fit(dimension, usedNodes()).orElseThrow(this::notFlat);
    if (dimension < file.modelDimension()) {
      throw mistake(
          "there are no "
              + file.modelDimension()
              + "D cells, only a part of their outline. "
              + savingAdvice(file.modelDimension()));
    }
    x = embedding.toOwn(file.nodes());
  }

  /** The elements of the highest dimension: those in physical groups if any are, else all. */
  private List<Entry> selectDomain() {
    List<Entry> ungrouped = new ArrayList<>();
    List<Entry> grouped = new ArrayList<>();
    for (Entry entry : file.entries()) {
      if (entry.shape().dimension() == dimension) {
        (entry.label().groups().isEmpty() ? ungrouped : grouped).add(entry);
      }
    }
    return grouped.isEmpty() ? ungrouped : grouped;
  }

  private double[][] usedNodes() {
    BitSet used = new BitSet();
    for (Entry entry : domain) {
      for (int node : entry.nodes()) {
        used.set(node);
      }
    }
    return Points.select(file.nodes(), used.stream().toArray());
  }

  private Mesh build(Workers workers) {
    int[] order = localOrder(workers);
    CellTable cells = cells(order, workers);
    FaceTable faces = new FaceTable(cells, i -> cells.shape(i).sides().length);
    SideTable sides = connect(cells, faces);
    label(faces, sides);
    List<RigidMotion> motions =
        file.links().stream().flatMap(link -> RigidMotion.of(link, embedding, x).stream()).toList();
    Mesh mesh =
        new Mesh(
            file.name(),
            embedding,
            Symmetry.PLANE,
            faces,
            file.groups(),
            UnusedElements.marks(file, dimension),
            motions,
            file.colours(),
            List.of());
    mesh = CollapsedElements.withoutEmptyFaces(mesh);
    FacetAngles.mark(mesh, workers);
    return mesh.warned(new UnusedElements(file, domain, mesh).warnings(sides));
  }

  /** Checks the elements, and makes cell i of the element {@code order[i]} of the domain. */
  private CellTable cells(int[] order, Workers workers) {
    int stride = domain.stream().mapToInt(entry -> entry.shape().vertexCount()).max().orElse(0);
    // Reading the domain in its own order misses the cache less.
    List<List<Group>> groups = new ArrayList<>(domain.size());
    domain.forEach(entry -> groups.add(entry.label().groups()));
    CellTable cells = new CellTable(x, order.length, stride, i -> groups.get(order[i]));
    int[] cellOf = new int[order.length];
    for (int i = 0; i < order.length; i++) {
      cellOf[order[i]] = i;
    }
    // Straight simplices are read in the file's order, which is their order in memory.
    boolean[] done = new boolean[order.length];
    workers.forRanges(
        order.length,
        BATCH,
        (from, to) -> {
          double[] edges = new double[9];
          for (int e = from; e < to; e++) {
            Entry entry = domain.get(e);
            int orientation =
                entry.order() == 1 && entry.shape().isSimplex()
                    ? clearOrientation(entry.nodes(), edges)
                    : 0;
            cells.set(cellOf[e], entry.shape(), entry.nodes(), entry.tag(), true, orientation);
            done[cellOf[e]] = orientation != 0;
          }
        });
    workers.forEach(
        IntStream.range(0, order.length).filter(i -> !done[i]).toArray(),
        BATCH,
        i -> cells.set(i, List.of(element(domain.get(order[i])))));
    return cells;
  }

  /**
   * The sign of a straight simplex's volume, found without making an element. It is 0 if the
   * simplex is so flat that {@link #element} must judge it. The array e is room for its edges.
   */
  private int clearOrientation(int[] v, double[] e) {

    double size = 0;
    for (int k = 0; k < dimension; k++) {
      for (int i = 0; i < dimension; i++) {
        e[3 * k + i] = x[k][v[i + 1]] - x[k][v[0]];
        // This sum is at least the diameter.
        size += Math.abs(e[3 * k + i]);
      }
    }
    double determinant = dimension == 1 ? e[0] : e[0] * e[4] - e[3] * e[1];
    if (dimension == 3) {
      determinant =
          determinant * e[8]
              - (e[0] * e[5] - e[3] * e[2]) * e[7]
              + (e[1] * e[5] - e[4] * e[2]) * e[6];
    }
    double noise = 10 * DEGENERATE * size * (dimension > 1 ? size : 1) * (dimension > 2 ? size : 1);
    return determinant > noise ? 1 : determinant < -noise ? -1 : 0;
  }

  private int[] localOrder(Workers workers) {
    double[][] centres = Points.zeros(dimension, domain.size());
    workers.forRanges(
        domain.size(),
        BATCH,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            Entry entry = domain.get(i);
            for (int k = 0, count = entry.shape().vertexCount(); k < dimension; k++) {
              for (int v = 0; v < count; v++) {
                centres[k][i] += x[k][entry.nodes()[v]] / count;
              }
            }
          }
        });
    return Points.localOrder(centres, workers);
  }

  /** The element with these nodes, in the mesh's own axes. */
  static Element unchecked(Entry entry, double[][] given) {
    Shape shape = entry.shape();
    double[][] nodes = given;
    if (entry.order() > 1
        && entry.nodes().length < ShapeFunctions.of(shape, entry.order()).count()) {
      nodes = Serendipity.complete(shape, entry.order(), nodes);
    }
    return new Element(shape, entry.order(), nodes, entry.vertices(), entry.tag());
  }

  private Element element(Entry entry) {
    Shape shape = entry.shape();
    // Rounding is judged in the file's axes: in the mesh's own it may look like a curve.
    Entry lowest =
        entry.order() > 1 && CellStraightening.isStraight(entry, file.nodes(), 0, 8)
            ? new Entry(shape, 1, entry.vertices(), entry.tag(), entry.label())
            : entry;
    Element element = unchecked(lowest, Points.select(x, lowest.nodes()));

    double noise = DEGENERATE * Math.pow(element.diameter(), dimension);
    double least =
        element.leastDeterminant(
            ReferencePoints.gauss(shape, ReferencePoints.INSIDE, element.order() + 2));
    if (!(least >= -noise)
        || (!element.isAffine()
            && element.leastDeterminant(
                    ReferencePoints.lattice(shape, ReferencePoints.INSIDE, element.order()))
                < -FOLDED * noise)) {
      throw mistake(
          describe(element)
              + " is tangled: it folds over itself. Refine the mesh there"
              + (entry.order() > 1
                  ? ", or set Mesh.HighOrderOptimize = 1 in Gmsh."
                  : ", or mend the position of its nodes."));
    }
    if (least <= noise) {
      throw mistake(
          describe(element)
              + " is degenerate: it has no "
              + List.of("length", "area", "volume").get(dimension - 1)
              + ". Remove repeated points from the geometry (Coherence; in Gmsh), and mesh again.");
    }
    return element;
  }

  /**
   * Pairs the sides that have the same vertices. The table gives {@code 16 cell + 2 side + sense}
   * for the first of each pair.
   */
  private SideTable connect(CellTable cells, FaceTable faces) {
    // Most sides are shared by two cells, and the room to spare is for the boundary.
    SideTable table =
        new SideTable(x[0].length, (int) (0.7 * domain.size() * cells.shape(0).sides().length));
    int[][] buffers = {{}, new int[1], new int[2], new int[3], new int[4]};
    Face overlapping = null;
    for (int i = 0; i < domain.size(); i++) {
      int[][] sides = cells.shape(i).sides();
      for (int s = 0; s < sides.length; s++) {
        int[] vertices = buffers[sides[s].length];
        for (int v = 0; v < vertices.length; v++) {
          vertices[v] = cells.vertex(i, sides[s][v]);
        }
        vertices = cells.shape(i).isSimplex() ? vertices : Face.distinct(vertices);
        if (vertices.length < dimension) {
          continue;
        }
        // Cells on opposite sides of a face see its vertices turn in opposite senses.
        int sense = turnsForwards(vertices, s) == (cells.orientation(i) > 0) ? 1 : 0;
        int earlier = table.putIfAbsent(vertices, 16 * i + 2 * s + sense);
        if (earlier >= 0) {
          if (faces.neighbour(earlier / 16, earlier / 2 % 8) >= 0) {
            throw sharedByThree(faces.get(earlier / 16, earlier / 2 % 8), cells, i);
          }
          faces.join(earlier / 16, earlier / 2 % 8, i, s);
          overlapping = overlapping == null && earlier % 2 == sense ? faces.get(i, s) : overlapping;
        }
      }
    }
    if (overlapping != null) {
      throw mistake(
          describe(overlapping.element())
              + " overlaps its neighbour, element "
              + cells.elements(overlapping.neighbour()).get(0).tag()
              + ": the mesh is tangled, or a part was meshed twice. Mend the geometry there, and mesh again.");
    }
    return table;
  }

  private InputException sharedByThree(Face face, CellTable cells, int third) {
    return mistake(
        "the face at "
            + embedding.describe(face.centre())
            + " is shared by three cells: elements "
            + face.element().tag()
            + ", "
            + cells.elements(face.neighbour()).get(0).tag()
            + " and "
            + cells.elements(third).get(0).tag()
            + ". Remove the overlapping part, or use BooleanFragments in Gmsh.");
  }

  /** Whether the least vertex of a side is followed by the lesser of its two neighbours. */
  private static boolean turnsForwards(int[] v, int side) {
    int least = 0;
    for (int i = 1; i < v.length; i++) {
      least = v[i] < v[least] ? i : least;
    }
    return switch (v.length) {
      case 1 -> side == 1;
      case 2 -> least == 0;
      default ->
          v[least + 1 == v.length ? 0 : least + 1] < v[least == 0 ? v.length - 1 : least - 1];
    };
  }

  /** Gives each face the groups of the file's elements that cover it. */
  private void label(FaceTable faces, SideTable table) {
    for (Entry entry : file.entries()) {
      int found =
          entry.shape().dimension() == dimension - 1
              ? table.get(Face.distinct(entry.vertices()))
              : -1;
      if (found >= 0) {
        Face face = faces.get(found / 16, found / 2 % 8);
        Label label =
            face.label().groups().isEmpty()
                ? entry.label()
                : entry.label().with(face.label().groups());
        faces.set(face.side(), face.labelled(label));
        if (!face.isBoundary()) {
          faces.set(face.twin(), faces.get(face.neighbour(), face.twin()).labelled(label));
        }
      }
    }
  }

  private String describe(Element element) {
    return "element "
        + element.tag()
        + " (a "
        + Text.label(element.shape())
        + " at "
        + embedding.describe(element.centre())
        + ")";
  }

  private InputException notFlat() {
    return mistake(
        (dimension == 1
                ? "the 1D cells do not lie on one straight line."
                : "the 2D cells are not planar, and curved surfaces in space cannot be solved on.")
            + " If they are the outline of the domain, its cells are missing. "
            + savingAdvice(Math.max(dimension + 1, file.modelDimension())));
  }

  private static String savingAdvice(int wanted) {
    return "Once there is any physical group, Gmsh saves only what is in one: add a "
        + Group.keyword(wanted)
        + ", mesh in "
        + wanted
        + "D and save again.";
  }

  private InputException mistake(String message) {
    return new InputException(file.name() + ": " + message);
  }
}
