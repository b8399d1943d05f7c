package org.qtdg.model;

import java.util.stream.Stream;

/** A condition on -K grad u . n. Several of them on one face add up. */
public sealed interface FluxCondition extends Condition, Condition.Local
    permits Neumann, Robin, Supply, Radiation, FluxSum, Floating {
  @Override
  Kind kind();

  @Override
  default Local on(boolean inlet) {
    return this;
  }

  @Override
  default BoundaryLaw.Subject subject() {
    return BoundaryLaw.Subject.DIFFUSIVE_FLUX;
  }

  /** Its terms of radiation, which mean nothing below their absolute zero. */
  default Stream<Radiation> radiation() {
    return Stream.empty();
  }
}
