package org.qtdg.reader;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.qtdg.base.Text;
import org.qtdg.geometry.Points;
import org.qtdg.mesh.Label;
import org.qtdg.mesh.MeshFile;
import org.qtdg.mesh.reference.Shape;

/** Reads the triangles of an STL file, as text or binary. Several named solids become groups. */
public final class StlReader {
  private static final int HEADER = 84;
  private static final int FACET = 50;

  /** Corners merge within this share of the model's size, just below single precision. */
  private static final double MERGE_TOLERANCE = 1e-8;

  private final FileCursor in;
  private final List<double[]> corners = new ArrayList<>();

  /** For each triangle, the name of its solid. */
  private final List<String> solids = new ArrayList<>();

  private StlReader(FileCursor in) {
    this.in = in;
  }

  public static MeshFile read(String name, byte[] bytes) {
    // A binary file may also start with "solid", and its header may look like wide text.
    ByteBuffer data = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    long spare =
        bytes.length < HEADER
            ? -1
            : bytes.length - HEADER - FACET * Integer.toUnsignedLong(data.getInt(HEADER - 4));
    boolean binary = spare >= 0 && spare < FACET;
    StlReader reader = new StlReader(new FileCursor(name, binary ? new byte[0] : bytes));
    if (binary) {
      reader.binary(data);
    } else {
      reader.text();
    }
    return reader.mesh(name);
  }

  private void binary(ByteBuffer data) {
    in.binary = true;
    for (int at = HEADER; at + FACET <= data.limit(); at += FACET) {
      in.at = at;
      for (int corner = 1; corner <= 3; corner++) {
        corners.add(
            Arrays.stream(VtkNumber.FLOAT32.decode(data, at + 12 * corner, 3))
                .map(in::coordinate)
                .toArray());
      }
      solids.add("");
    }
  }

  private void text() {
    do {
      if (!in.takeWord("solid")) {
        throw in.damaged(
            "expected 'solid'. If the file is binary, its count of triangles does not fit its length");
      }
      String solid = in.line();
      while (!in.takeWord("endsolid")) {
        expect("facet");
        // The normal is not needed.
        while (!in.takeWord("outer")) {
          in.word();
        }
        expect("loop");
        for (int corner = 0; corner < 3; corner++) {
          expect("vertex");
          corners.add(
              IntStream.range(0, 3).mapToDouble(k -> in.coordinate(in.textReal())).toArray());
        }
        expect("endloop");
        expect("endfacet");
        solids.add(solid);
      }
      in.endLine();
    } while (in.hasMore());
  }

  private void expect(String word) {
    if (!in.takeWord(word)) {
      throw in.damaged("expected '" + word + "' but found " + Text.excerpt(in.word()));
    }
  }

  private MeshFile mesh(String name) {
    if (corners.isEmpty()) {
      throw in.damaged("there are no triangles");
    }
    double[][] x = Points.transpose(corners.toArray(double[][]::new));
    double[][] box = Points.bounds(x);
    double step = MERGE_TOLERANCE * Points.distance(box[0], box[1]);
    Map<List<Long>, Integer> nodes = new HashMap<>();
    IntStream.Builder kept = IntStream.builder();
    int[] node = new int[corners.size()];
    for (int i = 0; i < node.length; i++) {
      double[] offset = Points.plus(corners.get(i), -1, box[0]);
      List<Long> rounded = Arrays.stream(offset).mapToObj(c -> Math.round(c / step)).toList();
      if (nodes.putIfAbsent(rounded, nodes.size()) == null) {
        kept.add(i);
      }
      node[i] = requireNonNull(nodes.get(rounded));
    }
    Map<String, Integer> numbers = new HashMap<>();
    solids.forEach(solid -> numbers.putIfAbsent(solid, numbers.size() + 1));
    LabelGroups labels = new LabelGroups();
    List<MeshFile.Entry> entries = new ArrayList<>();
    for (int t = 0; t < solids.size(); t++) {
      int[] v = Arrays.copyOfRange(node, 3 * t, 3 * t + 3);
      // A triangle with a repeated corner has no area, and bounds nothing.
      if (v[0] != v[1] && v[1] != v[2] && v[2] != v[0]) {
        Label label =
            numbers.size() == 1
                ? Label.NONE
                : labels.named(2, requireNonNull(numbers.get(solids.get(t))), solids.get(t));
        entries.add(new MeshFile.Entry(Shape.TRIANGLE, 1, v, t + 1, label));
      }
    }
    return labels.mesh(name, Points.select(x, kept.build().toArray()), entries);
  }
}
