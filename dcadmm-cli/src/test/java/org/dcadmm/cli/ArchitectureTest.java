package org.dcadmm.cli;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.domain.JavaType;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rules of docs/contributing.md. They are here because this module sees all that they bind. */
class ArchitectureTest {
  private static final JavaClasses CODE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.dcadmm");

  private static final String[] EXPORTED = {
    "org.dcadmm.api",
    "org.dcadmm.baselines.compare",
    "org.dcadmm.consensus",
    "org.dcadmm.core",
    "org.dcadmm.core.method",
    "org.dcadmm.io",
    "org.dcadmm.problems",
    "org.dcadmm.problems.io",
    "org.dcadmm.problems.model",
    "org.dcadmm.problems.study",
    "org.dcadmm.cluster"
  };

  /** They use no exported type of core, so that Network, Faults and WarmStart may use them. */
  private static final String[] BELOW_THE_EXPORTED = {
    "org.dcadmm.core.internal.graph", "org.dcadmm.core.internal.state"
  };

  private static final String[] AGENT_CODE = {
    "org.dcadmm.consensus..",
    "org.dcadmm.baselines",
    "org.dcadmm.problems",
    "org.dcadmm.core.internal.admm",
    "org.dcadmm.core.internal.kernel",
    "org.dcadmm.core.internal.linalg",
    "org.dcadmm.core.internal.local",
    "org.dcadmm.core.internal.model",
    "org.dcadmm.core.internal.conic",
    "org.dcadmm.core.internal.fit",
    "org.dcadmm.core.internal.ipm",
    "org.dcadmm.core.internal.iteration",
    "org.dcadmm.core.internal.kkt",
    "org.dcadmm.core.internal.splitting",
    "org.dcadmm.core.internal.paper",
    "org.dcadmm.core.internal.scaling",
    "org.dcadmm.core.internal.state",
    "org.dcadmm.core.internal.verify"
  };

  @Test
  void theApiNeedsOnlyTheJdkAndConsensusOnlyTheApi() {
    classes()
        .that()
        .resideInAPackage("org.dcadmm.api..")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage("java..", "org.jspecify..", "org.dcadmm.api..")
        .check(CODE);
    classes()
        .that()
        .resideInAPackage("org.dcadmm.consensus..")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(
            "java..",
            "javax.crypto..",
            "org.jspecify..",
            "org.dcadmm.api..",
            "org.dcadmm.consensus..")
        .check(CODE);
  }

  @ParameterizedTest
  @CsvSource({
    "core,api",
    "problems,api core",
    "io,api core problems",
    "baselines,api core problems",
    "cluster,api core"
  })
  void aModuleUsesOnlyThoseBelowIt(String module, String below) {
    String[] allowed =
        Arrays.stream((module + " " + below).split(" ", -1))
            .map(name -> "org.dcadmm." + name + "..")
            .toArray(String[]::new);
    noClasses()
        .that()
        .resideInAPackage(allowed[0])
        .should()
        .dependOnClassesThat(
            resideInAPackage("org.dcadmm..")
                .and(JavaClass.Predicates.resideOutsideOfPackages(allowed)))
        .check(CODE);
  }

  @ParameterizedTest
  @CsvSource({
    "org.apache.pekko..,org.dcadmm.cluster.internal.pekko",
    "scala..,org.dcadmm.cluster.internal.pekko",
    "picocli..,org.dcadmm.cli..",
    "com.fasterxml..,org.dcadmm.io.internal.. org.dcadmm.cli..",
    "org.snakeyaml..,org.dcadmm.io.internal..",
    "org.dhatim..,org.dcadmm.io.internal..",
    "jdk.incubator..,org.dcadmm.core.internal.kernel"
  })
  void aHeavyLibraryStaysInItsPlace(String library, String places) {
    noClasses()
        .that()
        .resideOutsideOfPackages(places.split(" ", -1))
        .should()
        .dependOnClassesThat()
        .resideInAPackage(library)
        .check(CODE);
  }

  @Test
  void theInternalPackagesOfCoreHaveNoCycle() {
    slices().matching("org.dcadmm.core.internal.(*)..").should().beFreeOfCycles().check(CODE);
  }

  @Test
  void theInternalPackagesOfProblemsHaveNoCycle() {
    slices().matching("org.dcadmm.problems.internal.(*)..").should().beFreeOfCycles().check(CODE);
  }

  @Test
  void onlyTheFacadesOfCoreCallIntoItsInternals() {
    noClasses()
        .that()
        .resideInAnyPackage("org.dcadmm.core", "org.dcadmm.core.method")
        .and()
        .haveNameNotMatching(".*\\.(Solver|Averaging|MethodRunner|Images)(\\$.*)?")
        .should()
        .dependOnClassesThat(
            resideInAPackage("org.dcadmm.core.internal..")
                .and(JavaClass.Predicates.resideOutsideOfPackages(BELOW_THE_EXPORTED)))
        .check(CODE);
    noClasses()
        .that()
        .resideInAnyPackage(BELOW_THE_EXPORTED)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.dcadmm.core", "org.dcadmm.core.method")
        .check(CODE);
  }

  @Test
  void agentsDoNoInputOrOutputAndReadNoClock() {
    assertThat(AGENT_CODE).allMatch(name -> CODE.containPackage(name.replace("..", "")));
    noClasses()
        .that()
        .resideInAnyPackage(AGENT_CODE)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "java.nio.file..", "java.nio.channels..", "java.net..", "java.time..", "org.slf4j..")
        .orShould()
        .dependOnClassesThat()
        .haveNameMatching("java\\.io\\.(?!Serializable).*")
        .orShould()
        .accessField(System.class, "out")
        .orShould()
        .accessField(System.class, "err")
        .orShould()
        .callMethod(System.class, "nanoTime")
        .orShould()
        .callMethod(System.class, "currentTimeMillis")
        .orShould()
        .callMethod(Math.class, "random")
        .orShould()
        .callConstructor(Random.class)
        .orShould()
        .callConstructor(SplittableRandom.class)
        .orShould()
        .dependOnClassesThat()
        .belongToAnyOf(ThreadLocalRandom.class)
        .check(CODE);
  }

  @Test
  void noExportedSignatureShowsAnInternalType() {
    List<JavaClass> exported = CODE.stream().filter(ArchitectureTest::isExported).toList();
    assertThat(exported)
        .extracting(JavaClass::getSimpleName)
        .contains("Solver", "Host", "FitStatistics");
    for (JavaClass type : exported) {
      assertThat(
              shownBy(type)
                  .map(JavaClass::getBaseComponentType)
                  .filter(shown -> !isNameable(shown)))
          .as(type.getName())
          .isEmpty();
    }
  }

  private static Stream<JavaClass> shownBy(JavaClass type) {
    Stream<JavaType> parents =
        Stream.concat(type.getSuperclass().stream(), type.getInterfaces().stream());
    return Stream.concat(
        parents.flatMap(parent -> parent.getAllInvolvedRawTypes().stream()),
        type.getMembers().stream()
            .filter(member -> isVisible(member.getModifiers()))
            .map(JavaMember::getAllInvolvedRawTypes)
            .flatMap(Set::stream));
  }

  private static boolean isNameable(JavaClass type) {
    return type.isPrimitive()
        || isExported(type)
        || resideInAnyPackage("java..", "org.jgrapht").test(type);
  }

  private static boolean isExported(JavaClass type) {
    return resideInAnyPackage(EXPORTED).test(type)
        && isVisible(type.getModifiers())
        && type.getEnclosingClass().map(ArchitectureTest::isExported).orElse(true);
  }

  private static boolean isVisible(Set<JavaModifier> modifiers) {
    return modifiers.contains(JavaModifier.PUBLIC) || modifiers.contains(JavaModifier.PROTECTED);
  }
}
