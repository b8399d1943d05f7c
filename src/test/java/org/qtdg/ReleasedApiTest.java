package org.qtdg;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds the API to the listings that {@link Signatures} made from the classes of each release. */
public class ReleasedApiTest {
  private static Stream<String> releases() {
    return Stream.of("0.1.0", "0.2.0");
  }

  private static Path listing(String release) {
    return Path.of("src/test/resources/released/api-" + release + ".txt");
  }

  private static Map<String, List<String>> released(String release) throws IOException {
    return Files.readAllLines(listing(release)).stream()
        .map(line -> line.split(" ", 2))
        .collect(groupingBy(line -> line[0], mapping(line -> line[1], toList())));
  }

  @ParameterizedTest
  @MethodSource("releases")
  void noReleasedTypeLosesOrChangesAMember(String release)
      throws IOException, ClassNotFoundException {
    List<String> breaks = new ArrayList<>();
    for (Map.Entry<String, List<String>> type : released(release).entrySet()) {
      Signatures.breaks(type.getValue(), Class.forName(type.getKey()))
          .forEach(change -> breaks.add(type.getKey() + " " + change));
    }
    assertThat(breaks).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("releases")
  void theListingCoversEveryTypeThatItNames(String release) throws IOException {
    assertThat(released(release).keySet())
        .contains("org.qtdg.Case", "org.qtdg.api.LinearSolver$Controls", "org.qtdg.base.Place")
        .containsAll(Signatures.typesIn(Files.readString(listing(release))).toList());
  }

  public interface Plugin {
    List<String> names();

    default void begin() {}
  }

  public interface Grown extends Plugin {
    @Override
    default List<String> names() {
      return List.of();
    }

    default void end() {}
  }

  public interface Demanding extends Plugin, Runnable {
    @Override
    void begin();

    void end();
  }

  public interface Retyped {
    List<Path> names();

    default void begin() {}
  }

  public static class Before implements Cloneable {
    public int count;

    public Before(double... values) {}

    public static void make() {}

    public void read() {}

    protected void hook() {}
  }

  public static final class After {
    public final int count = 0;

    public After(double[] values) {}

    public void make() {}

    public void read() throws IOException {}
  }

  public enum Two {
    A,
    B
  }

  public enum One {
    A
  }

  @Test
  void anAdditionIsNoBreak() {
    assertThat(Signatures.breaks(Signatures.facts(Plugin.class), Grown.class)).isEmpty();
  }

  @Test
  void aNewAbstractMethodOrAnotherTypeArgumentIsABreak() {
    Set<String> plugin = Signatures.facts(Plugin.class);
    assertThat(Signatures.breaks(plugin, Demanding.class))
        .containsExactly("new: requires begin()", "new: requires end()", "new: requires run()");
    assertThat(Signatures.breaks(plugin, Retyped.class))
        .containsExactly("lost: has public java.util.List<java.lang.String> names()");
  }

  @Test
  void aLostOrChangedMemberIsABreak() {
    assertThat(Signatures.breaks(Signatures.facts(Before.class), After.class))
        .contains(
            "lost: extends java.lang.Cloneable",
            "lost: is open to subtypes",
            "lost: lets assign count",
            "lost: has public new(double...)",
            "lost: has public static void make()",
            "lost: has public void read()",
            "lost: has protected void hook()");
    assertThat(Signatures.breaks(Signatures.facts(Two.class), One.class))
        .contains("lost: has constant B")
        .doesNotContain("lost: has constant A");
  }
}
