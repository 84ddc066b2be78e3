package io.dicut.app;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The boundaries of docs/architecture.md that Maven's modules do not hold by themselves. */
class ArchitectureTest {
  private static final JavaClasses SOURCE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("io.dicut");

  @Test
  void packagesDependOnEachOtherInOneDirection() {
    slices().matching("io.dicut.(*).internal.(*)..").should().beFreeOfCycles().check(SOURCE);
    slices()
        .matching("io.dicut.topology.internal.(*).(*)..")
        .should()
        .beFreeOfCycles()
        .check(SOURCE);
    slices().matching("io.dicut.app.(*)..").should().beFreeOfCycles().check(SOURCE);
  }

  @Test
  void theCommandsReachAClusterOnlyThroughTheOperations() {
    noClasses()
        .that()
        .resideInAPackage("io.dicut.app..")
        .should()
        .dependOnClassesThat(
            resideInAnyPackage(
                    "io.dicut.topology.internal..",
                    "io.dicut.serdes.internal..",
                    "org.apache.kafka.clients..",
                    "org.apache.kafka.streams..")
                .and(
                    not(
                        resideInAnyPackage(
                            "io.dicut.topology.internal.operations",
                            "io.dicut.topology.internal.config",
                            "io.dicut.topology.internal.result",
                            "io.dicut.topology.internal.process"))))
        .check(SOURCE);
  }

  @Test
  void thePassesAndTheLiveTopologyAreUsedOnlyByTheOperations() {
    for (String tree :
        List.of("io.dicut.topology.internal.passes..", "io.dicut.topology.internal.live..")) {
      noClasses()
          .that()
          .resideInAPackage("io.dicut.topology.internal..")
          .and()
          .resideOutsideOfPackages(tree, "io.dicut.topology.internal.operations")
          .should()
          .dependOnClassesThat()
          .resideInAPackage(tree)
          .check(SOURCE);
    }
  }

  @Test
  void noTwoClassesShareAName() {
    assertThat(
            SOURCE.that(resideInAPackage("io.dicut..")).stream()
                .filter(JavaClass::isTopLevelClass)
                .map(JavaClass::getSimpleName)
                .filter(name -> !name.equals("package-info")))
        .isNotEmpty()
        .doesNotHaveDuplicates();
  }

  @Test
  void theTopologyGoesByTheClockThatItIsHanded() {
    noClasses()
        .that()
        .resideInAnyPackage("io.dicut.topology..", "io.dicut.engine..")
        .should()
        .callMethod(Instant.class, "now")
        .orShould()
        .callMethod(System.class, "currentTimeMillis")
        .check(SOURCE);
  }
}
