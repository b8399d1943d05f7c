package org.qtdg.reader;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qtdg.mesh.reference.Shape;

/**
 * A type of element of Abaqus or CalculiX.
 *
 * @param shell whether it is a shell, whose edges CalculiX numbers from S3
 */
record AbaqusType(NodeOrder order, boolean shell) {
  /** Within one dimension, the number of nodes tells them apart. */
  private static final List<NodeOrder> ORDERS =
      Stream.concat(
              Arrays.stream(Shape.values()).map(NodeOrder::linear),
              Stream.of(
                  NodeOrder.of(Shape.SEGMENT, "0 01 1"),
                  NodeOrder.quadratic(Shape.TRIANGLE, "01 12 20"),
                  NodeOrder.quadratic(Shape.QUADRANGLE, "01 12 23 30"),
                  NodeOrder.quadratic(Shape.QUADRANGLE, "01 12 23 30 0123"),
                  NodeOrder.quadratic(Shape.TETRAHEDRON, "01 12 20 03 13 23"),
                  NodeOrder.quadratic(Shape.PYRAMID, "01 12 23 30 04 14 24 34"),
                  NodeOrder.quadratic(Shape.PRISM, NodeOrder.PRISM_EDGES),
                  NodeOrder.quadratic(Shape.HEXAHEDRON, NodeOrder.HEXAHEDRON_EDGES),
                  NodeOrder.quadratic(
                      Shape.HEXAHEDRON,
                      NodeOrder.HEXAHEDRON_EDGES + " 01234567 0123 4567 0154 1265 2376 3047")))
          .toList();

  /** For each dimension from 1, the names of its types. The group is the number of nodes. */
  private static final List<Pattern> NAMES =
      Stream.of(
              "(?:[TR][23]D|DCC?1D|RAX)(\\d)[A-Z]*",
              "(?:CPS|CPEG?|CG?AX|DCC?AX|ACAX|(?:DCC?|AC)2D|(?:SFM|M|R)3D|D?S|STRI)(\\d)[A-Z5]*",
              "(?:(?:A|D|DC|EM)?C3D|F3D|SC)(\\d\\d?)[A-Z]*")
          .map(Pattern::compile)
          .toList();

  /** Beams and pipes, whose second digit is 2 if they are quadratic. */
  private static final Pattern BEAM = Pattern.compile("(?:B|PIPE)[23]([123])[A-Z]*");

  /** Abaqus has no prism of 18 nodes. Gmsh calls one C3D6, and lists its nodes in its own order. */
  static final AbaqusType GMSH_PRISM =
      new AbaqusType(new NodeOrder(Shape.PRISM, 2, IntStream.range(0, 18).toArray()), false);

  /** Springs, masses and the like, which are no part of a domain. */
  static final Pattern DISCRETE =
      Pattern.compile(
          "(SPRING|DASHPOT|GAP|DGAP|MASS|ROTARYI|HEATCAP|CONN[23]D|DCOUP|JOINT|ITT)\\w*|D");

  static Optional<AbaqusType> named(String name) {
    Matcher beam = BEAM.matcher(name);
    if (beam.matches()) {
      return of(1, beam.group(1).equals("2") ? 3 : 2, false);
    }
    for (int d = 1; d <= 3; d++) {
      Matcher type = NAMES.get(d - 1).matcher(name);
      if (type.matches()) {
        return of(d, Integer.parseInt(type.group(1)), d == 2 && name.matches("(D?S|M3D).*"));
      }
    }
    return Optional.empty();
  }

  private static Optional<AbaqusType> of(int dimension, int count, boolean shell) {
    return ORDERS.stream()
        .filter(order -> order.shape().dimension() == dimension && order.count() == count)
        .findFirst()
        .map(order -> new AbaqusType(order, shell));
  }

  /** The vertices of each face, in the order of S1, S2 and on. */
  int[][] faces() {
    return Shape.parse(
        switch (order.shape()) {
          case POINT, SEGMENT -> "0 1";
          case TRIANGLE -> "01 12 20";
          case QUADRANGLE -> "01 12 23 30";
          case TETRAHEDRON -> "012 031 132 230";
          case PYRAMID -> "0123 041 142 243 340";
          case PRISM -> "012 354 0341 1452 2530";
          case HEXAHEDRON -> "0123 4765 0451 1562 2673 3740";
        },
        '0');
  }

  /**
   * The vertices of the face with a name such as S2. The sides of a shell or beam have all of its.
   */
  Optional<int[]> face(String name) {
    int dimension = order.shape().dimension();
    if (dimension < 3
        && name.matches(dimension == 1 ? "S.*" : shell ? "S(POS|NEG|[PN12])" : "S(POS|NEG|[PN])")) {
      return Optional.of(IntStream.range(0, order.shape().vertexCount()).toArray());
    }
    if (!name.matches(dimension == 1 ? "END\\d" : dimension == 2 ? "[SE]\\d" : "S\\d")) {
      return Optional.empty();
    }
    int index = name.charAt(name.length() - 1) - (shell && name.startsWith("S") ? '3' : '1');
    int[][] faces = faces();
    return index >= 0 && index < faces.length ? Optional.of(faces[index]) : Optional.empty();
  }
}
