package org.qtdg.workflow;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntToLongFunction;
import org.qtdg.api.Monitor;
import org.qtdg.base.InputException;
import org.qtdg.base.Warning;
import org.qtdg.base.WarningCode;
import org.qtdg.geometry.Embedding;
import org.qtdg.geometry.Points;
import org.qtdg.gmsh.CurvingPolicy;
import org.qtdg.gmsh.Mesher;
import org.qtdg.linalg.Vectors;
import org.qtdg.mesh.Element;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Mesh;
import org.qtdg.mesh.MeshFile;
import org.qtdg.mesh.topology.CellStraightening;
import org.qtdg.mesh.topology.MeshBuilder;
import org.qtdg.reader.MshReader;

/** Chooses between a geometry's curved and straight mesh, and reports straightened cells. */
final class CurvedMesh {
  static final String NOT_CURVED =
      "The geometry gives no valid curved cells, so its own mesh is kept, facets and all. A smaller mesh.size brings that closer to the true shape.";

  /**
   * If more than this share of the cells span the part's thickness, it is a thin wall and stays
   * straight: facets on both sides keep the thickness better than on one. The share is a judgement.
   */
  private static final double THIN = 0.1;

  private CurvedMesh() {}

  /**
   * The mesh for adaptivity, which cannot mend a cell that is left straight. If cells of the high
   * order tangle, it tries smaller cells on the bends, and then the default order. It takes the
   * first mesh with the fewest tangled cells, so it has no more of them than a plain solve.
   *
   * @param mostCells the limit for a mesh with smaller cells, by its dimension
   */
  static Mesher.MeshBytes leastTangled(
      String name,
      Mesher.MeshBytes first,
      Function<CurvingPolicy, Mesher.MeshBytes> meshAgain,
      IntToLongFunction mostCells) {
    Mesher.MeshBytes best = first;
    int fewest = first.curved().isEmpty() && !first.curvingFailed() ? 0 : tangled(name, first);
    for (CurvingPolicy policy : List.of(CurvingPolicy.FITTED, CurvingPolicy.DEFAULT)) {
      if (fewest == 0) {
        break;
      }
      try {
        Mesher.MeshBytes other = meshAgain.apply(policy);
        Mesh plain = MeshBuilder.build(MshReader.read(name, other.plain()));
        int count = tangled(name, other);
        if (count < fewest
            && (policy == CurvingPolicy.DEFAULT
                || plain.cellCount() <= mostCells.applyAsLong(plain.dimension()))) {
          best = other;
          fewest = count;
        }
      } catch (InputException unusable) {
        // The best mesh so far still serves.
      }
    }
    return best;
  }

  /** The number of tangled cells, or the greatest int if there is no valid curved mesh. */
  private static int tangled(String name, Mesher.MeshBytes meshed) {
    try {
      return meshed
          .curved()
          .map(bytes -> MeshBuilder.straighten(MshReader.read(name, bytes)).tangled().size())
          .orElse(Integer.MAX_VALUE);
    } catch (InputException invalid) {
      return Integer.MAX_VALUE;
    }
  }

  /** The bytes of the MSH file to solve on. The scale is for the places in messages. */
  static byte[] choose(
      String name, Mesher.MeshBytes meshed, double scale, Monitor monitor, Consumer<Warning> warn) {
    if (meshed.curved().isPresent()) {
      try {
        MeshFile file = MshReader.read(name, meshed.curved().get());
        CellStraightening.Result result = MeshBuilder.straighten(file);
        byte[] bytes = MshReader.withNodes(name, meshed.curved().get(), result.nodes());
        Mesh mesh = MeshBuilder.build(MshReader.read(name, bytes));
        List<Element> spanning = spanning(mesh, result.tangled());
        if (!spanning.isEmpty()) {
          warn.accept(
              WarningCode.UNCERTAIN_RESULT.warning(
                  name
                      + ": near "
                      + place(spanning.get(0), mesh, scale)
                      + " the part is thinner than its curved wall bulges over one cell. So the mesh has the wrong thickness there, which the error bars do not count. Give a smaller mesh.size, or smaller cells there."));
        }
        if (spanning.size() > THIN * mesh.cells().size()) {
          return meshed.plain();
        }
        if (!result.tangled().isEmpty()) {
          monitor.report(straightened(result.tangled(), mesh, scale));
        }
        return result.curved() ? bytes : meshed.plain();
      } catch (InputException invalid) {
        // If the straight mesh is invalid too, this throws its error instead.
        MeshBuilder.build(MshReader.read(name, meshed.plain()).scaled(scale));
        monitor.report(NOT_CURVED);
      }
    } else if (meshed.curvingFailed()) {
      monitor.report(NOT_CURVED);
    }
    return meshed.plain();
  }

  private static String place(Element cell, Mesh mesh, double scale) {
    Embedding own = mesh.embedding();
    return new Embedding(Vectors.scaled(scale, own.origin()), own.axes(), own.aligned())
        .describe(Vectors.scaled(scale, cell.centre()));
  }

  private static String straightened(List<Element> cells, Mesh mesh, double scale) {
    return (cells.size() == 1
            ? "1 curved cell was tangled and is left straight, at "
            : cells.size() + " curved cells were tangled and are left straight, the first at ")
        + place(cells.get(0), mesh, scale)
        + ". Smaller cells there would follow the geometry.";
  }

  /** Those of the cells that touch two walls whose normals are over 120 degrees apart. */
  private static List<Element> spanning(Mesh mesh, List<Element> cells) {
    Map<Integer, double[]> normals = new HashMap<>();
    for (Face face : cells.isEmpty() ? List.<Face>of() : mesh.boundaryFaces()) {
      for (int vertex : face.element().sideVertices(face.side())) {
        normals.merge(
            vertex, Points.column(face.middle().normals(), 0), (a, b) -> Points.plus(a, 1, b));
      }
    }
    return cells.stream()
        .filter(
            cell ->
                anyOpposed(
                    Arrays.stream(cell.vertices)
                        .filter(normals::containsKey)
                        .mapToObj(normals::get)
                        .toList()))
        .toList();
  }

  private static boolean anyOpposed(List<double[]> normals) {
    BiPredicate<double[], double[]> opposed =
        (a, b) -> Points.dot(a, b) < -0.5 * Vectors.norm(a) * Vectors.norm(b);
    return normals.stream().anyMatch(a -> normals.stream().anyMatch(b -> opposed.test(a, b)));
  }
}
