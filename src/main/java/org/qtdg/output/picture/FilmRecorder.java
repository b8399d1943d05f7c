package org.qtdg.output.picture;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qtdg.base.Workers;
import org.qtdg.dg.Solution;
import org.qtdg.outcome.Outcome;
import org.qtdg.outcome.Recorder;

/**
 * Keeps the frames of the report's {@link Film}. Whenever they would be too many it drops every
 * second, so they stay evenly spread and bounded wherever the run stops.
 */
public final class FilmRecorder implements Recorder {
  /** Enough for the start and 40 outputs. */
  private static final int MOST_FRAMES = 41;

  /** A value takes 2 bytes, so this keeps all frames to 6 MB. */
  private static final int MOST_VALUES = 3_000_000;

  /** The points of a 3D frame that leave room for the default of 21 frames. */
  static final int MOST_POINTS = MOST_VALUES / 21;

  private final Workers workers;
  private @Nullable PicturePoints points;
  private List<Snapshot> frames = new ArrayList<>();
  private long heard;
  private long stride = 1;

  public FilmRecorder(Workers workers) {
    this.workers = workers;
  }

  @Override
  public void output(double time, Outcome state) {
    Solution solution = state.solved().solution();
    if (points == null) {
      points = Film.points(solution, workers);
    }
    int room = Math.max(1, Math.min(MOST_FRAMES, MOST_VALUES / points.count()));
    if (heard % stride == 0 && frames.size() == room) {
      stride *= 2;
      frames =
          new ArrayList<>(
              IntStream.range(0, room).filter(k -> k % 2 == 0).mapToObj(frames::get).toList());
    }
    if (heard % stride == 0) {
      frames.add(Snapshot.of(time, points.values(solution, workers)));
    }
    heard++;
  }

  /** The frames before the end, and then the last state; empty if there is no earlier one. */
  public Optional<Film> film(Outcome.Answer last, double end) {
    List<Snapshot> all = new ArrayList<>(frames);
    all.removeIf(frame -> frame.time() >= end);
    if (points == null || all.isEmpty()) {
      return Optional.empty();
    }
    all.add(Snapshot.of(end, points.values(last.solution(), workers)));
    return Optional.of(new Film(all, last, workers));
  }
}
