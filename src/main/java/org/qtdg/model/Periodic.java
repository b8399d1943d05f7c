package org.qtdg.model;

import java.util.List;

/** A periodic condition, which joins a group to another. Its faces become interior ones. */
public record Periodic(String partner) implements Condition {
  public static final Kind KIND =
      new Kind(
          "periodic",
          List.of(new Key("periodic", Key.Type.GROUP, "periodic = \"outlet\"", "0")),
          given -> new Periodic(given.groups().get(0)));

  @Override
  public Kind kind() {
    return KIND;
  }

  @Override
  public Local on(boolean inlet) {
    throw new IllegalStateException("a periodic face is interior");
  }
}
