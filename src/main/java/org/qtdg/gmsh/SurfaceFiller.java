package org.qtdg.gmsh;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.qtdg.base.InputException;
import org.qtdg.base.Progress;
import org.qtdg.base.TemporaryFolder;
import org.qtdg.base.Text;
import org.qtdg.base.UnionFind;
import org.qtdg.base.Warning;
import org.qtdg.base.WarningCode;
import org.qtdg.geometry.BoxTree;
import org.qtdg.geometry.Embedding;
import org.qtdg.geometry.Points;
import org.qtdg.mesh.Label;
import org.qtdg.mesh.MeshFile;
import org.qtdg.reader.MshWriter;

/** Fills a closed triangulated surface with tetrahedra. A nested shell is a cavity. */
public final class SurfaceFiller {
  /** An arbitrary direction for ray casting, along which no usual model has an edge. */
  private static final double[] RAY = {0.5377, 0.3188, 0.7806};

  private final MeshFile file;
  private final List<List<MeshFile.Entry>> shells;

  private SurfaceFiller(MeshFile file) {
    this.file = file;
    shells = shells();
  }

  /** The MSH file of the solid inside these triangles, or of the triangles if they are flat. */
  public static byte[] fill(
      MeshFile file, Meshing meshing, Progress progress, Consumer<Warning> warn)
      throws IOException {
    if (Embedding.fit(2, file.nodes()).isPresent()) {
      return MshWriter.bytes(file);
    }
    SurfaceFiller skin = new SurfaceFiller(file);
    try (TemporaryFolder folder = new TemporaryFolder()) {
      Path script = skin.write(folder.path());
      UnaryOperator<String> renamed = text -> text.replace(script.toString(), file.name());
      try {
        // The mesh is refined later, as any other.
        Meshing plain = new Meshing(0, 0, 0, Map.of(), Map.of(), meshing.place());
        return Mesher.mesh(
            script,
            plain,
            progress,
            warning ->
                warn.accept(WarningCode.INCOMPLETE_MESH.warning(renamed.apply(warning.message()))));
      } catch (InputException e) {
        throw new InputException(
            renamed.apply(String.join("\n", e.mistakes()))
                + " A surface that cuts itself cannot be filled.");
      }
    }
  }

  /** The connected surfaces, each of which must be closed. */
  private List<List<MeshFile.Entry>> shells() {
    List<MeshFile.Entry> triangles = file.entries();
    Map<List<Integer>, List<Integer>> edges = new LinkedHashMap<>();
    for (int t = 0; t < triangles.size(); t++) {
      int[] v = triangles.get(t).nodes();
      for (int k = 0; k < 3; k++) {
        int next = v[(k + 1) % 3];
        List<Integer> edge = List.of(Math.min(v[k], next), Math.max(v[k], next));
        edges.computeIfAbsent(edge, key -> new ArrayList<>(2)).add(t);
      }
    }
    UnionFind parts = new UnionFind(triangles.size());
    edges.forEach(
        (edge, beside) -> {
          if (beside.size() != 2) {
            throw new InputException(
                file.name()
                    + ": the surface is not planar, and not closed around a solid: the edge from "
                    + Text.point(node(edge.get(0)))
                    + " to "
                    + Text.point(node(edge.get(1)))
                    + (beside.size() == 1
                        ? " has a triangle on one side only"
                        : " is in " + beside.size() + " triangles")
                    + ". Export one watertight solid, or give a STEP file.");
          }
          parts.join(beside.get(0), beside.get(1));
        });
    Map<Integer, List<MeshFile.Entry>> byPart = new LinkedHashMap<>();
    for (int t = 0; t < triangles.size(); t++) {
      byPart.computeIfAbsent(parts.find(t), key -> new ArrayList<>()).add(triangles.get(t));
    }
    return List.copyOf(byPart.values());
  }

  /**
   * Writes the triangles, with an entity for each group in each shell, and a script that fills
   * them.
   */
  private Path write(Path folder) throws IOException {
    StringBuilder script = new StringBuilder("Merge \"skin.msh\";\n");
    List<MeshFile.Entry> entries = new ArrayList<>();
    int entities = 0;
    for (int s = 0; s < shells.size(); s++) {
      Map<Label, Label> labels = new HashMap<>();
      for (MeshFile.Entry entry : shells.get(s)) {
        labels.putIfAbsent(
            entry.label(), new Label(entry.label().groups(), entities + labels.size() + 1));
        entries.add(entry.labelled(requireNonNull(labels.get(entry.label()))));
      }
      script.append(
          "Surface Loop(%s) = {%s:%s};\n".formatted(s + 1, entities + 1, entities + labels.size()));
      entities += labels.size();
    }
    volumes()
        .forEach(
            (outer, loops) -> script.append("Volume(" + (outer + 1) + ") = {" + loops + "};\n"));
    Files.write(
        folder.resolve("skin.msh"),
        MshWriter.bytes(
            new MeshFile(file.name(), file.nodes(), entries, file.groups(), 0, List.of())));
    return Files.writeString(folder.resolve("fill.geo"), script);
  }

  /**
   * For each shell with solid inside it, the list of its surface loop and those of its cavities.
   */
  private Map<Integer, String> volumes() {
    BoxTree boxes = new BoxTree(3, shells.size(), s -> corners(shells.get(s)), s -> 0);
    List<List<Integer>> around = new ArrayList<>();
    Map<Integer, String> volumes = new TreeMap<>();
    for (int s = 0; s < shells.size(); s++) {
      int self = s;
      double[] point = Points.mean(Points.select(file.nodes(), shells.get(s).get(0).nodes()));
      around.add(
          boxes.near(point).stream()
              .filter(other -> other != self && encloses(shells.get(other), point))
              .toList());
      if (around.get(s).size() % 2 == 0) {
        volumes.put(s, Integer.toString(s + 1));
      }
    }
    for (int s = 0; s < shells.size(); s++) {
      String cavity = ", " + (s + 1);
      for (int other : around.get(s)) {
        if (around.get(other).size() == around.get(s).size() - 1) {
          volumes.computeIfPresent(other, (outer, loops) -> loops + cavity);
        }
      }
    }
    return volumes;
  }

  /** Whether a ray from the point crosses the shell an odd number of times. */
  private boolean encloses(List<MeshFile.Entry> shell, double[] point) {
    boolean inside = false;
    for (MeshFile.Entry triangle : shell) {
      double[] a = Points.plus(node(triangle.nodes()[0]), -1, point);
      double[] b = Points.plus(node(triangle.nodes()[1]), -1, point);
      double[] c = Points.plus(node(triangle.nodes()[2]), -1, point);
      double sign = Math.signum(triple(a, b, c));
      inside ^=
          sign * triple(RAY, b, c) > 0
              && sign * triple(a, RAY, c) > 0
              && sign * triple(a, b, RAY) > 0;
    }
    return inside;
  }

  private static double triple(double[] a, double[] b, double[] c) {
    return a[0] * (b[1] * c[2] - b[2] * c[1])
        + a[1] * (b[2] * c[0] - b[0] * c[2])
        + a[2] * (b[0] * c[1] - b[1] * c[0]);
  }

  private double[][] corners(List<MeshFile.Entry> shell) {
    return Points.select(
        file.nodes(), shell.stream().flatMapToInt(e -> Arrays.stream(e.nodes())).toArray());
  }

  private double[] node(int index) {
    return Points.column(file.nodes(), index);
  }
}
