package org.qtdg.mesh.topology;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.qtdg.base.InputException;
import org.qtdg.base.Text;
import org.qtdg.geometry.Embedding;
import org.qtdg.geometry.Points;
import org.qtdg.mesh.Cell;
import org.qtdg.mesh.Element;
import org.qtdg.mesh.Face;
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

/**
 * Makes a mesh of a file: picks the domain, checks each element, and pairs their sides into faces.
 */
public final class MeshBuilder {
  private final MeshFile file;
  private final int dimension;
  private final List<Entry> domain = new ArrayList<>();
  private final Embedding embedding;
  private final double[][] x;

  /** Checks the elements of a file and finds their faces. */
  public static Mesh build(MeshFile file) {
    return new MeshBuilder(file).build();
  }

  /** Snaps the nearly straight cells of a file, and straightens the tangled ones. */
  public static CellStraightening.Result straighten(MeshFile file) {
    MeshBuilder builder = new MeshBuilder(file);
    return new CellStraightening(file, builder.domain, builder.embedding).run();
  }

  private MeshBuilder(MeshFile file) {
    this.file = file;
    int highest = 0;
    for (Entry entry : file.entries()) {
      highest = Math.max(highest, entry.shape().dimension());
    }
    dimension = highest;
    if (dimension == 0) {
      throw mistake(
          "there are no cells. Mesh the geometry in Gmsh before saving it, or give the .geo itself.");
    }
    selectDomain();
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
  private void selectDomain() {
    boolean grouped = false;
    for (Entry entry : file.entries()) {
      grouped |= entry.shape().dimension() == dimension && !entry.label().groups().isEmpty();
    }
    for (Entry entry : file.entries()) {
      if (entry.shape().dimension() == dimension
          && !(grouped && entry.label().groups().isEmpty())) {
        domain.add(entry);
      }
    }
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

  private Mesh build() {
    List<Entry> entries = inLocalOrder();
    SideTable table = new SideTable(x[0].length);
    Element[] elements = new Element[entries.size()];
    Face[][] faces = new Face[elements.length][];
    for (int i = 0; i < elements.length; i++) {
      elements[i] = element(entries.get(i));
      faces[i] = new Face[elements[i].shape().sides().length];
      for (int s = 0; s < faces[i].length; s++) {
        faces[i][s] = Face.boundary(i, elements[i], s, Label.NONE);
        int earlier = table.putIfAbsent(elements[i].sideVertices(s), 8 * i + s);
        if (earlier >= 0) {
          pair(faces, faces[earlier / 8][earlier % 8], faces[i][s]);
        }
      }
    }
    requireNoOverlap(faces);
    label(faces, table);
    List<Cell> cells = new ArrayList<>(elements.length);
    for (int i = 0; i < elements.length; i++) {
      cells.add(new Cell(List.of(elements[i]), entries.get(i).label().groups(), List.of(faces[i])));
    }
    List<RigidMotion> motions =
        file.links().stream().flatMap(link -> RigidMotion.of(link, embedding, x).stream()).toList();
    Mesh mesh =
        FacetAngles.mark(
            new Mesh(
                file.name(),
                embedding,
                Symmetry.PLANE,
                List.copyOf(cells),
                file.groups(),
                UnusedElements.marks(file, dimension),
                motions,
                List.of()));
    return mesh.warned(new UnusedElements(file, domain, mesh).warnings(table));
  }

  private List<Entry> inLocalOrder() {
    double[][] centres = new double[dimension][domain.size()];
    for (int i = 0; i < domain.size(); i++) {
      Entry entry = domain.get(i);
      for (int k = 0, count = entry.shape().vertexCount(); k < dimension; k++) {
        for (int v = 0; v < count; v++) {
          centres[k][i] += x[k][entry.nodes()[v]] / count;
        }
      }
    }
    return Arrays.stream(Points.localOrder(centres)).mapToObj(domain::get).toList();
  }

  /** The element with these nodes, in the mesh's own axes. */
  static Element unchecked(Entry entry, double[][] given) {
    Shape shape = entry.shape();
    double[][] nodes = given;
    if (entry.order() > 1
        && entry.nodes().length < ShapeFunctions.of(shape, entry.order()).count()) {
      nodes = Serendipity.complete(shape, entry.order(), nodes);
    }
    return new Element(
        shape,
        entry.order(),
        nodes,
        Arrays.copyOf(entry.nodes(), shape.vertexCount()),
        entry.tag());
  }

  private Element element(Entry entry) {
    Shape shape = entry.shape();
    // Rounding is judged in the file's axes: in the mesh's own it may look like a curve.
    Entry lowest =
        entry.order() > 1 && CellStraightening.isStraight(entry, file.nodes(), 0, 8)
            ? new Entry(
                shape,
                1,
                Arrays.copyOf(entry.nodes(), shape.vertexCount()),
                entry.tag(),
                entry.label())
            : entry;
    Element element = unchecked(lowest, Points.select(x, lowest.nodes()));
    // A determinant of this size is rounding error. At a node it may vanish, but not change sign.
    double noise = 1e-13 * Math.pow(element.diameter(), dimension);
    double least =
        element.leastDeterminant(
            ReferencePoints.gauss(shape, ReferencePoints.INSIDE, element.order() + 2));
    if (!(least >= -noise)
        || (!element.isAffine()
            && element.leastDeterminant(
                    ReferencePoints.lattice(shape, ReferencePoints.INSIDE, element.order()))
                < -1e7 * noise)) {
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

  private void pair(Face[][] faces, Face a, Face b) {
    if (!a.isBoundary()) {
      throw mistake(
          "the face at "
              + embedding.describe(a.centre())
              + " is shared by three cells: elements "
              + a.element().tag()
              + ", "
              + faces[a.neighbour()][0].element().tag()
              + " and "
              + b.element().tag()
              + ". Remove the overlapping part, or use BooleanFragments in Gmsh.");
    }

    faces[a.cell()][a.side()] = a.joined(b.cell(), b.side(), true, null);
    faces[b.cell()][b.side()] = b.joined(a.cell(), a.side(), false, null);
  }

  private void requireNoOverlap(Face[][] faces) {
    for (Face[] ofCell : faces) {
      for (Face face : ofCell) {
        if (!face.leads() && sense(face) == sense(faces[face.neighbour()][face.twin()])) {
          throw mistake(
              describe(face.element())
                  + " overlaps its neighbour, element "
                  + faces[face.neighbour()][0].element().tag()
                  + ": the mesh is tangled, or a part was meshed twice. Mend the geometry there, and mesh again.");
        }
      }
    }
  }

  /**
   * Which way a side's vertices turn when seen from outside. Cells on opposite sides see opposite
   * ways.
   */
  private static int sense(Face face) {
    int[] v = face.element().sideVertices(face.side());
    int least = 0;
    for (int i = 1; i < v.length; i++) {
      least = v[i] < v[least] ? i : least;
    }
    boolean forwards =
        v.length == 1
            ? face.side() == 1
            : v.length == 2
                ? least == 0
                : v[(least + 1) % v.length] < v[(least + v.length - 1) % v.length];
    return forwards ? face.element().orientation : -face.element().orientation;
  }

  /** Gives each face the groups of the file's elements that cover it. */
  private void label(Face[][] faces, SideTable table) {
    for (Entry entry : file.entries()) {
      int found =
          entry.shape().dimension() == dimension - 1
              ? table.get(Arrays.copyOf(entry.nodes(), entry.shape().vertexCount()))
              : -1;
      if (found >= 0) {
        Face face = faces[found / 8][found % 8];
        Label label =
            face.label().groups().isEmpty()
                ? entry.label()
                : entry.label().with(face.label().groups());
        faces[face.cell()][face.side()] = face.labelled(label);
        if (!face.isBoundary()) {
          faces[face.neighbour()][face.twin()] =
              faces[face.neighbour()][face.twin()].labelled(label);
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
