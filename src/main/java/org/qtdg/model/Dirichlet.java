package org.qtdg.model;

import java.util.List;

/** u = g. */
public record Dirichlet(Value g) implements Condition, Condition.Local {
  static final Kind KIND = Kind.of("dirichlet", Dirichlet::new);

  public Dirichlet {
    g.withoutU("it is the value of u. For a flux that depends on u, use neumann.");
  }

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
    return BoundaryLaw.Subject.VALUE;
  }

  @Override
  public List<Value> values() {
    return List.of(g);
  }
}
