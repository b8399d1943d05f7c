package org.qtdg.field;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The fields that expressions may use, by index. The first is u. */
public record Inputs(int dimension, List<Input> all) {
  /** The first of the flow's three components, in the user's axes. */
  public static final int FLOW = 1;

  public static final int HEAD = 4;

  /** The divergence of the flow, which its sources and its reaction give. */
  public static final int DIVERGENCE = 5;

  /** The components of the case's data follow from here. */
  public static final int DATA = 6;

  /** Inputs with u = 0, no flow, and no data. */
  public Inputs(int dimension) {
    this(dimension, Collections.nCopies(DATA, new Input.Constant(0)));
  }

  public Input u() {
    return all.get(0);
  }

  /** Whether the case has a solved flow. */
  public boolean hasFlow() {
    return !(all.get(HEAD) instanceof Input.Constant);
  }

  /** Replaces or appends inputs, from an index on. */
  public Inputs with(int index, List<? extends Input> others) {
    List<Input> changed = new ArrayList<>(all.subList(0, index));
    changed.addAll(others);
    changed.addAll(all.subList(Math.min(all.size(), changed.size()), all.size()));
    return new Inputs(dimension, List.copyOf(changed));
  }

  public Inputs with(int index, Input input) {
    return with(index, List.of(input));
  }
}
