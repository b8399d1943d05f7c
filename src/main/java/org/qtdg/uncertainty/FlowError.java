package org.qtdg.uncertainty;

import java.util.List;
import java.util.Map;
import org.qtdg.post.ErrorEstimate;
import org.qtdg.post.Figure;

/**
 * The error of a computed flow, which every figure that it carries inherits.
 *
 * @param factor the factor from a change between the two degrees to an error, at the flow's rate
 * @param relative the flow's error over its size
 */
public record FlowError(double factor, double relative) {
  public static final FlowError NONE = new FlowError(0, 0);

  /** From the flow's own comparison, estimate and bars. */
  public static FlowError of(
      CompanionComparison comparison, ErrorEstimate estimate, Map<Figure, ErrorBar> bars) {
    List<ErrorBar> fluxes =
        bars.entrySet().stream()
            .filter(bar -> bar.getKey().kind().isFlux())
            .map(Map.Entry::getValue)
            .toList();
    double greatest =
        fluxes.stream().mapToDouble(bar -> bar.scale() + bar.rounding()).max().orElse(0);
    double widest =
        fluxes.stream().mapToDouble(bar -> bar.width() - bar.rounding()).max().orElse(0);
    return new FlowError(
        comparison.factor(), Math.max(estimate.relative(), greatest > 0 ? widest / greatest : 0));
  }

  /**
   * The error of a figure that changed so much between the degrees. The flow accounts for no
   * greater share of the figure's size than of its own, so an exact flow adds nothing.
   */
  double of(double change, double size) {
    return Math.min(factor * change, relative * size);
  }
}
