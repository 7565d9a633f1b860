package io.marquee;

import static com.tngtech.archunit.base.DescribedPredicate.alwaysTrue;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.junit.AnalyzeClasses;
import com.tngtech.archunit.junit.ArchTest;
import com.tngtech.archunit.lang.ArchRule;
import java.time.Clock;
import java.time.Instant;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.NullMarked;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.stereotype.Controller;

@AnalyzeClasses(packages = "io.marquee", importOptions = ImportOption.DoNotIncludeTests.class)
class ArchitectureTest {
  private static final String WEB = "io.marquee.web..";
  private static final String CONFIG = "io.marquee.config..";
  private static final String METRICS = "io.marquee.metrics..";
  private static final String CLI = "io.marquee.cli..";
  private static final String[] ENTRY_POINTS = {WEB, "io.marquee.config.wiring", CLI};

  /** What features may share. Every other sub-package of {@code web} is a feature. */
  private static final String[] SHARED_BY_ROUTES = {
    "io.marquee.web.http", "io.marquee.web.upload", "io.marquee.web.sender", "io.marquee.web.access"
  };

  @ArchTest
  static final ArchRule THE_CORE_IS_PLAIN_JAVA =
      noClasses()
          .that()
          .resideOutsideOfPackages(WEB, CONFIG, METRICS)
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(
              "org.springframework..",
              "reactor..",
              "io.micrometer..",
              "io.netty..",
              "io.swagger..",
              "jakarta..");

  @ArchTest
  static final ArchRule DEPENDENCIES_POINT_AT_THE_CORE =
      layeredArchitecture()
          .consideringAllDependencies()
          .layer("cli")
          .definedBy(CLI)
          .layer("web")
          .definedBy(WEB)
          .layer("wiring")
          .definedBy("io.marquee.config.wiring")
          .layer("metrics")
          .definedBy(METRICS)
          .layer("settings")
          .definedBy("io.marquee.config")
          .whereLayer("cli")
          .mayNotBeAccessedByAnyLayer()
          .whereLayer("wiring")
          .mayNotBeAccessedByAnyLayer()
          .whereLayer("web")
          .mayOnlyBeAccessedByLayers("cli")
          .whereLayer("metrics")
          .mayOnlyBeAccessedByLayers("web", "wiring")
          .whereLayer("settings")
          .mayOnlyBeAccessedByLayers("web", "wiring", "metrics");

  @ArchTest
  static final ArchRule FEATURES_DO_NOT_USE_EACH_OTHER =
      slices()
          .matching("io.marquee.web.(*)")
          .should()
          .notDependOnEachOther()
          .ignoreDependency(alwaysTrue(), resideInAnyPackage(SHARED_BY_ROUTES));

  @ArchTest
  static final ArchRule ROUTES_ARE_IN_A_FEATURE =
      classes()
          .that()
          .areMetaAnnotatedWith(Controller.class)
          .should()
          .resideInAPackage("io.marquee.web.*")
          .andShould()
          .resideOutsideOfPackages(SHARED_BY_ROUTES);

  @ArchTest
  static final ArchRule SETTINGS_ARE_IN_CONFIG =
      classes()
          .that()
          .areAnnotatedWith(ConfigurationProperties.class)
          .should()
          .resideInAPackage("io.marquee.config");

  @ArchTest
  static final ArchRule ONLY_THE_CLUSTER_USES_KAFKA =
      noClasses()
          .that()
          .resideOutsideOfPackage("io.marquee.cluster..")
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage("org.apache.kafka..", "org.rocksdb..");

  @ArchTest
  static final ArchRule PACKAGES_FORM_NO_CYCLE =
      slices().matching("io.marquee.(**)").should().beFreeOfCycles();

  @ArchTest
  static final ArchRule THE_CORE_READS_NO_WALL_CLOCK =
      noClasses()
          .that()
          .resideOutsideOfPackages(ENTRY_POINTS)
          .should()
          .callMethod(System.class, "currentTimeMillis")
          .orShould()
          .callMethod(Instant.class, "now")
          .orShould()
          .callMethod(Clock.class, "systemUTC");

  @ArchTest
  static final ArchRule THE_CORE_SEEDS_ITS_RANDOMNESS =
      noClasses()
          .that()
          .resideOutsideOfPackages(ENTRY_POINTS)
          .should()
          .callMethod(Math.class, "random")
          .orShould()
          .callMethod(ThreadLocalRandom.class, "current")
          .orShould()
          .callConstructor(Random.class)
          .orShould()
          .callConstructor(SplittableRandom.class);

  @ArchTest
  static void everyPackageIsNullMarked(JavaClasses classes) {
    assertThat(classes.stream().map(JavaClass::getPackage).distinct())
        .allMatch(each -> each.isAnnotatedWith(NullMarked.class));
  }
}
