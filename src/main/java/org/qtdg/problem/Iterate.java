package org.qtdg.problem;

import java.util.Map;
import java.util.Optional;
import org.qtdg.field.Input;

/** The u about which a nonlinear iteration linearises, with the aids that it needs to converge. */
public interface Iterate extends Input {
  /** The iterate before it was made admissible. */
  Input unclamped();

  /** A step in K(u) is spread over this distance in u on either side, if there is one. */
  Optional<Input> stepWidth();

  /** The cells in which K gives way to its mean. */
  Map<Integer, MeanDiffusion> means();

  /** The reciprocal of a step in pseudo-time, or 0 for the steady problem. */
  double inertia();
}
