package org.qtdg.post;

import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.qtdg.base.Text;

/**
 * A reported number, which may have an error bar.
 *
 * @param name that of its group or probe; empty for the whole domain
 */
public record Figure(Kind kind, String name) implements Serializable {
  /** Where each kind stands in the summary, and what messages call it. */
  public enum Kind {
    FLUX("boundaries", "flux", "the flux through "),
    INTERFACE_FLUX("interfaces", "flux", "the flux through "),
    JUMP("interfaces", "jump", "the jump across "),
    PROBE("probes", "", "the probe "),
    BOUNDARY_MEAN("boundaries", "mean", "the mean on "),
    BULK("boundaries", "bulk", "the bulk value on "),
    REGION_MEAN("regions", "mean", "the mean in "),
    MEAN("", "mean", "the mean"),
    INTEGRAL("", "integral", "the integral"),
    MIN("", "min", "the least value"),
    MAX("", "max", "the greatest value"),
    REGION_MIN("regions", "min", "the least value in "),
    REGION_MAX("regions", "max", "the greatest value in "),
    BOUNDARY_MIN("boundaries", "min", "the least value on "),
    BOUNDARY_MAX("boundaries", "max", "the greatest value on "),
    BALANCE("", "balance", "the balance"),
    TOTAL("boundaries", "total", "the total through "),
    INTERFACE_TOTAL("interfaces", "total", "the total through "),
    STORED("", "stored", "the stored amount"),
    END("", "time.end", "the time of the stop"),
    PEAK("", "time.peaks.max", "the peak of u"),
    PEAK_TIME("", "time.peak_times.max", "the time of the peak of u"),
    PROBE_PEAK("time.peaks.probes", "", "the peak at the probe "),
    PROBE_PEAK_TIME("time.peak_times.probes", "", "the time of the peak at the probe ");

    private final String table;
    private final String key;
    private final String words;

    Kind(String table, String key, String words) {
      this.table = table;
      this.key = key;
      this.words = words;
    }

    public boolean isFlux() {
      return this == FLUX || this == INTERFACE_FLUX;
    }

    /** It is 1 for a maximum over places, -1 for a minimum, and otherwise 0. */
    public int sign() {
      return switch (this) {
        case MAX, REGION_MAX, BOUNDARY_MAX -> 1;
        case MIN, REGION_MIN, BOUNDARY_MIN -> -1;
        default -> 0;
      };
    }

    public boolean isExtreme() {
      return sign() != 0;
    }

    /** Whether it has the unit of u. */
    public boolean isValue() {
      return switch (this) {
        case JUMP, PROBE, BOUNDARY_MEAN, BULK, REGION_MEAN, MEAN, PEAK, PROBE_PEAK -> true;
        default -> isExtreme();
      };
    }

    public Figure of(String name) {
      return new Figure(this, name);
    }
  }

  public static final Figure MEAN = Kind.MEAN.of("");
  public static final Figure INTEGRAL = Kind.INTEGRAL.of("");
  public static final Figure MIN = Kind.MIN.of("");
  public static final Figure MAX = Kind.MAX.of("");
  public static final Figure BALANCE = Kind.BALANCE.of("");
  public static final Figure STORED = Kind.STORED.of("");
  public static final Figure END = Kind.END.of("");
  public static final Figure PEAK = Kind.PEAK.of("");
  public static final Figure PEAK_TIME = Kind.PEAK_TIME.of("");

  /** All figures of a solution that exist, with their values. */
  public static Map<Figure, Double> all(Measurements measured, SamplingPoints.Readings readings) {
    Map<Figure, Double> all = new LinkedHashMap<>();
    readings.probes().forEach((name, sample) -> all.put(Kind.PROBE.of(name), sample.u()));
    measured
        .boundaries()
        .forEach(
            (name, group) -> {
              all.put(Kind.FLUX.of(name), group.flux());
              all.put(Kind.BOUNDARY_MEAN.of(name), group.values().mean());
              all.put(Kind.BULK.of(name), group.outflow().bulk());
            });
    measured
        .interfaces()
        .forEach(
            (name, joint) -> {
              all.put(Kind.INTERFACE_FLUX.of(name), joint.flux());
              all.put(Kind.JUMP.of(name), joint.jump() / joint.measure());
            });
    measured.regions().forEach((name, region) -> all.put(Kind.REGION_MEAN.of(name), region.mean()));
    all.put(MEAN, measured.domain().mean());
    all.put(INTEGRAL, measured.domain().integral());
    measured.extremes().forEach((figure, extremum) -> all.put(figure, extremum.value()));
    all.values().removeIf(value -> !Double.isFinite(value));
    return all;
  }

  /** The keys that lead to the figure in the summary. */
  public List<String> path() {
    return Stream.of(
            keys(kind.table),
            kind.table.isEmpty() ? Stream.<String>empty() : Stream.of(name),
            keys(kind.key))
        .flatMap(keys -> keys)
        .toList();
  }

  private static Stream<String> keys(String dotted) {
    return dotted.isEmpty() ? Stream.empty() : Arrays.stream(dotted.split("\\.", -1));
  }

  /** The path with dots between its keys. */
  public String key() {
    return String.join(".", path());
  }

  /** The figure as a message names it, such as "the mean on wall". */
  public String describe() {
    return kind.words + (kind.table.isEmpty() ? "" : Text.excerpt(name));
  }
}
