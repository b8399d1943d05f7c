package org.qtdg.post;

import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.qtdg.base.Text;

/**
 * A reported number that has an error bar.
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
    INTEGRAL("", "integral", "the integral");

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

    public Figure of(String name) {
      return new Figure(this, name);
    }
  }

  public static final Figure MEAN = Kind.MEAN.of("");
  public static final Figure INTEGRAL = Kind.INTEGRAL.of("");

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
    all.values().removeIf(value -> !Double.isFinite(value));
    return all;
  }

  /** The keys that lead to the figure in the summary. */
  public List<String> path() {
    return kind.table.isEmpty()
        ? List.of(kind.key)
        : kind.key.isEmpty() ? List.of(kind.table, name) : List.of(kind.table, name, kind.key);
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
