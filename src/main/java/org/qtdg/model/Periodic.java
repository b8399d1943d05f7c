package org.qtdg.model;

import java.util.List;

/**
 * A periodic condition, which joins a group to another. Its faces become interior ones.
 *
 * @param jump by how much u here exceeds u on the partner
 */
public record Periodic(String partner, Value jump) implements Condition {
  public static final Kind KIND =
      new Kind(
          "periodic",
          List.of(
              new Key("periodic", Key.Type.GROUP, "periodic = \"outlet\"", "0"),
              new Key(
                  "jump",
                  Key.Type.OPTIONAL_SCALAR,
                  "jump = 1, by which u here exceeds u on the periodic partner",
                  "0")),
          given -> new Periodic(given.groups().get(0), given.values().get(0)));

  public Periodic {
    jump.withoutU("it is a difference between two values of u.");
  }

  @Override
  public Kind kind() {
    return KIND;
  }

  @Override
  public Local on(boolean inlet) {
    throw new IllegalStateException("a periodic face is interior");
  }
}
