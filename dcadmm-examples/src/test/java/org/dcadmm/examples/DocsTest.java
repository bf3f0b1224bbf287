package org.dcadmm.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.opentest4j.TestAbortedException;

/** Compiles and runs the Java in the README and the docs. */
@Timeout(120)
class DocsTest {
  private static final List<String> IMPLIED_IN_DOCS =
      List.of(
          "java.nio.file",
          "java.util",
          "org.dcadmm.io",
          "org.dcadmm.api",
          "org.dcadmm.consensus",
          "org.dcadmm.core",
          "org.dcadmm.problems",
          "org.dcadmm.problems.io",
          "org.dcadmm.problems.model",
          "org.dcadmm.problems.study",
          "org.dcadmm.baselines.compare",
          "org.dcadmm.testkit");

  @TempDir Path folder;

  /** The mean of the wishes is (3, 2), and the nearest point with a sum of 4 is (2.5, 1.5). */
  @Test
  void theReadmeSolvesItsProblemWithItsOwnImports() throws Exception {
    Printed printed = run("README.md", List.of());
    assertThat(printed.text()).startsWith("SOLVED");
    assertThat(printed.decimals()).startsWith(2.5, 1.5);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "java-api",
        "models",
        "sites",
        "studies",
        "plugins/objective",
        "plugins/set",
        "plugins/strategy",
        "plugins/schedule"
      })
  void aPagePrintsWhatItSaysAndPassesItsOwnContractTests(String page) throws Exception {
    assertThat(run("docs/" + page + ".md", IMPLIED_IN_DOCS).text()).isNotEmpty();
  }

  private Printed run(String file, List<String> impliedPackages) throws Exception {
    Page page = new Page(Path.of("..", file));
    try (URLClassLoader loader = page.compile(impliedPackages, folder)) {
      Class<? extends Runnable> program = loader.loadClass("Program").asSubclass(Runnable.class);
      Printed printed = Printed.by(program.getConstructor().newInstance());
      assertThat(printed.text()).isEqualToNormalizingNewlines(page.promisedOutput());
      for (Class<?> member : program.getDeclaredClasses()) {
        runTests(member);
      }
      return printed;
    }
  }

  private static void runTests(Class<?> type) throws ReflectiveOperationException {
    for (Method method : type.getMethods()) {
      if (method.isAnnotationPresent(Test.class)) {
        Constructor<?> constructor = type.getDeclaredConstructor();
        constructor.setAccessible(true);
        try {
          method.invoke(constructor.newInstance());
        } catch (InvocationTargetException e) {
          if (!(e.getCause() instanceof TestAbortedException)) {
            throw new AssertionError(type.getSimpleName() + ": " + e.getCause(), e);
          }
        }
      }
    }
  }
}
