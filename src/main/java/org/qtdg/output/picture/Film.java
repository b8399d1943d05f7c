package org.qtdg.output.picture;

import java.util.List;
import java.util.stream.IntStream;
import org.qtdg.base.Text;
import org.qtdg.base.Workers;
import org.qtdg.dg.Solution;
import org.qtdg.geometry.Points;
import org.qtdg.mesh.Mesh;
import org.qtdg.outcome.Outcome;
import org.qtdg.outcome.Unit;
import org.qtdg.outcome.ValueRange;
import org.qtdg.post.Statistics;

/** A transient solution at some times, drawn on one scale for the report's slider. */
public final class Film {
  /** The points of a 1D frame, about one for each pixel of the plot. */
  private static final int STATIONS = 500;

  private final List<Snapshot> frames;
  private final Outcome.Answer last;
  private final Workers workers;

  Film(List<Snapshot> frames, Outcome.Answer last, Workers workers) {
    this.frames = frames;
    this.last = last;
    this.workers = workers;
  }

  /** Where the frames sample the solution. */
  static PicturePoints points(Solution solution, Workers workers) {
    Mesh mesh = solution.mesh();
    return switch (mesh.dimension()) {
      case 1 ->
          PicturePoints.locate(mesh, Points.transpose(new double[][] {stations(mesh)}), workers);
      case 2 -> PicturePoints.locate(mesh, SectionImage.framePixels(mesh), workers);
      default -> part(solution, workers).points();
    };
  }

  private static double[] stations(Mesh mesh) {
    double[][] box = mesh.ownBounds();
    return IntStream.range(0, STATIONS)
        .mapToDouble(i -> box[0][0] + (box[1][0] - box[0][0]) * i / (STATIONS - 1))
        .toArray();
  }

  private static TessellatedSolution part(Solution solution, Workers workers) {
    return new TessellatedSolution(solution, FilmRecorder.MOST_POINTS, workers);
  }

  /** The tessellation of a 3D film, which may be coarser than that of a still picture. */
  public TessellatedSolution part() {
    return part(last.solution(), workers);
  }

  public double[] times() {
    return frames.stream().mapToDouble(Snapshot::time).toArray();
  }

  /** The range of all frames. */
  public ValueRange range() {
    Statistics u = last.measurements().domain();
    return new ValueRange(
        frames.stream().mapToDouble(Snapshot::low).reduce(u.min(), Math::min),
        frames.stream().mapToDouble(Snapshot::high).reduce(u.max(), Math::max));
  }

  /** The ticks with no contour at a level start, since what is still at rest lies on it. */
  public Ticks sparingTheStart(Ticks scale) {
    return scale.sparing(new double[][] {frames.get(0).values()}, 0.5);
  }

  /** The SVG of a 1D film. */
  public String graph(String label, Unit length) {
    Mesh mesh = last.solution().mesh();
    double[] own = stations(mesh);
    double[] distances = IntStream.range(0, STATIONS).mapToDouble(i -> own[i] - own[0]).toArray();
    double[] start = Points.column(mesh.embedding().toUser(new double[][] {{own[0]}}), 0);
    List<Plot.Curve> curves =
        frames.stream().map(u -> new Plot.Curve("", distances, u.values(), 0, false)).toList();
    return new Plot("", length.heading("distance from " + Text.point(start)), label, false, curves)
        .svgOfFrames();
  }

  /** The SVG of a 2D film. */
  public String section(SectionImage image, Ticks scale, String label, boolean streamlines) {
    return image.svg(scale, label, streamlines, frames.subList(0, frames.size() - 1));
  }

  /** The values of a 3D film before its last frame, for the viewer. */
  public byte[] earlierSamples(Ticks scale) {
    return ViewerData.samples(frames.subList(0, frames.size() - 1), scale);
  }
}
