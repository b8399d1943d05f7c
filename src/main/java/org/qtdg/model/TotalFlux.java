package org.qtdg.model;

import java.util.List;

/** (-K grad u + beta u) . n = g. */
public record TotalFlux(Value g) implements Condition, Condition.Local {
  static final Kind KIND = Kind.of("total_flux", TotalFlux::new);

  @Override
  public Kind kind() {
    return KIND;
  }

  @Override
  public Local on(boolean inlet) {
    return this;
  }

  @Override
  public BoundaryLaw.Subject subject() {
    return BoundaryLaw.Subject.TOTAL_FLUX;
  }

  @Override
  public List<Value> values() {
    return List.of(g);
  }
}
