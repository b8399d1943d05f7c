package org.qtdg;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.qtdg.mesh.Shape;

class ArchitectureTest {
  /** The table of docs/architecture.md. */
  private static final List<String> ROWS =
      List.of(
          "base",
          "expr mesh linalg",
          "gmsh problem",
          "space",
          "dg",
          "post",
          "casefile output",
          "api",
          "workflow",
          "study onelab cluster qtdg",
          "cli");

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.qtdg");

  private static int row(JavaClass type) {
    String name = type.getPackageName().replaceFirst(".*\\.", "");
    return IntStream.range(0, ROWS.size())
        .filter(row -> List.of(ROWS.get(row).split(" ", -1)).contains(name))
        .findFirst()
        .orElseThrow(() -> new AssertionError(name + " is in no row"));
  }

  @Test
  void aPackageImportsOnlyFromRowsAboveItsOwn() {
    List<String> upwards =
        CLASSES.stream()
            .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
            .filter(use -> use.getTargetClass().getPackageName().startsWith("org.qtdg"))
            .filter(
                use ->
                    !use.getTargetClass()
                        .getPackageName()
                        .equals(use.getOriginClass().getPackageName()))
            .filter(use -> row(use.getTargetClass()) >= row(use.getOriginClass()))
            .map(use -> use.getDescription())
            .toList();
    assertThat(CLASSES.size()).isGreaterThan(100);
    assertThat(upwards).isEmpty();
  }

  @Test
  void theMethodKnowsNoShapes() {
    noClasses()
        .that()
        .resideInAnyPackage("org.qtdg.space", "org.qtdg.dg")
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(Shape.class)
        .check(CLASSES);
  }

  @Test
  void onlyTheCommandLinePrints() {
    noClasses()
        .that()
        .resideOutsideOfPackage("org.qtdg.cli")
        .should()
        .accessField(System.class, "out")
        .orShould()
        .accessField(System.class, "err")
        .orShould()
        .callMethod(System.class, "exit", int.class)
        .check(CLASSES);
  }
}
