package org.qtdg.output.picture;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.qtdg.geometry.Points;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.Mesh;
import org.qtdg.post.PointValue;
import org.qtdg.post.SamplingPoints;
import org.qtdg.problem.Problem;

/** Draws the boundary groups in colour, with the probes and sample lines. */
public final class BoundaryPicture {
  private BoundaryPicture() {}

  /** The SVG picture of a 1D or 2D mesh. */
  public static String flat(Problem problem, SamplingPoints.Readings readings) {
    Mesh mesh = problem.mesh();
    double[][] box = mesh.ownBounds();
    double scale = 560 / (box[1][0] - box[0][0]);
    Viewport view =
        mesh.dimension() == 2
            ? Viewport.flat(box, 0, 1)
            : new Viewport(
                box,
                new double[][] {{scale}, {0}, {0}},
                new double[] {-scale * box[0][0], 12, 0},
                List.of(0),
                560,
                12);
    SvgCanvas canvas = new SvgCanvas(view, mesh.embedding());
    canvas.lines(outline(mesh, view), "stroke='#999'");
    FaceGroups groups = FaceGroups.of(problem);
    for (int k = 0; k < groups.names().size(); k++) {
      String colour = Colours.css(Colours.ofGroup(groups.names(), k));
      canvas.lines(
          groups.faces().get(k).stream().map(face -> trace(face, view)).toList(),
          "stroke-width='" + (mesh.dimension() == 1 ? 12 : 4) + "' stroke='" + colour + "'");
    }
    canvas.legend(groups.names());
    drawMarkers(readings, mesh, view, at -> false, canvas);
    return canvas.svg();
  }

  /** The boundary, and the borders between regions. */
  static List<double[][]> outline(Mesh mesh, Viewport view) {
    return mesh
        .faces(
            face ->
                face.isOutline()
                    || (face.leads()
                        && !mesh.cell(face.cell())
                            .groups()
                            .equals(mesh.cell(face.neighbour()).groups())))
        .stream()
        .map(face -> trace(face, view))
        .toList();
  }

  private static double[][] trace(Face face, Viewport view) {
    return Arrays.stream(trace(face)).map(view::at).toArray(double[][]::new);
  }

  /** Points along a face of a 1D or 2D mesh, as {@code [point][axis]}. */
  static double[][] trace(Face face) {
    double[][] x = Points.transpose(face.lattice(face.element().order() > 1 ? 8 : 1));
    // A lattice lists both ends first.
    return IntStream.concat(
            IntStream.range(0, x.length).filter(i -> i != 1),
            IntStream.of(Math.min(1, x.length - 1)))
        .mapToObj(i -> x[i])
        .toArray(double[][]::new);
  }

  static void drawMarkers(
      SamplingPoints.Readings readings,
      Mesh mesh,
      Viewport view,
      Predicate<double[]> hidden,
      SvgCanvas canvas) {
    Function<PointValue, double[]> place = sample -> view.at(own(mesh, sample));
    for (Map.Entry<String, List<PointValue>> line : readings.lines().entrySet()) {
      double[] from = place.apply(line.getValue().get(0));
      double[] to = place.apply(line.getValue().get(line.getValue().size() - 1));
      canvas.lines(
          List.<double[][]>of(new double[][] {from, to}),
          "stroke='black' stroke-width='1.3' stroke-dasharray='6 4'");
      canvas.label(Points.plus(from, 0.3, Points.plus(to, -1, from)), line.getKey(), -12);
    }
    for (Map.Entry<String, PointValue> probe : readings.probes().entrySet()) {
      double[] at = place.apply(probe.getValue());
      canvas.probe(at, probe.getKey(), hidden.test(at));
    }
  }

  static double[] own(Mesh mesh, PointValue sample) {
    return Points.column(mesh.embedding().toOwn(Points.single(sample.point())), 0);
  }
}
