package org.dcadmm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import org.dcadmm.api.Arguments;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.api.ObjectiveProvider;
import org.dcadmm.api.Parameter;
import org.dcadmm.problems.Objectives;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PluginsCommandTest {
  @TempDir Path folder;

  /** The cost x²/2 − target·x, which cannot be made for a negative target. */
  public static final class Pull implements ObjectiveProvider {
    @Override
    public String name() {
      return "pull";
    }

    @Override
    public String summary() {
      return "draws x to a target";
    }

    @Override
    public List<Parameter> parameters() {
      return List.of(Parameter.required("target", Parameter.Kind.NUMBER, "where to"));
    }

    @Override
    public Objective create(Arguments arguments) {
      if (arguments.number("target") < 0) {
        throw new IllegalStateException("a fault of its own");
      }
      return Objectives.quadratic(
          Matrix.of(new double[] {1}), new double[] {-arguments.number("target")}, 0);
    }
  }

  private void writeJar(String provider) throws IOException {
    String classFile = Pull.class.getName().replace('.', '/') + ".class";
    try (JarOutputStream jar =
            new JarOutputStream(Files.newOutputStream(folder.resolve("mine.jar")));
        InputStream bytes = Pull.class.getResourceAsStream("/" + classFile)) {
      jar.putNextEntry(new JarEntry("META-INF/services/" + ObjectiveProvider.class.getName()));
      jar.write(("# ours\n" + provider + "\n").getBytes(StandardCharsets.UTF_8));
      jar.putNextEntry(new JarEntry(classFile));
      bytes.transferTo(jar);
    }
  }

  private Path problem(int target) {
    return Run.write(
        folder,
        "p.yaml",
        "variables: 1\nagents: [{objective: {type: pull, target: " + target + "}}]");
  }

  @Test
  void listsEveryKindWithParameters() {
    assertThat(Run.of("plugins").exits(0).out())
        .contains("least-squares", "radius", "loss-tolerant", "geometric")
        .doesNotContain(" pull:");
    assertThat(Run.of("plugins", "--json").at("sets", 0, "parameters", 0, "name"))
        .isEqualTo("radius");
  }

  @Test
  void solvesWithAPluginOnlyWhenGivenItsFolder() throws IOException {
    writeJar(Pull.class.getName());
    assertThat(Run.of("plugins", "--plugins", folder).exits(0).out())
        .contains("pull: draws x to a target");
    assertThat(Run.of("solve", problem(7), "--plugins", folder, "--json").exits(0).number("x", 0))
        .isCloseTo(7, within(1e-4));
    Run.of("solve", problem(7)).isRefused("'pull'", "--plugins");
  }

  @Test
  void aPluginThatThrowsExitsOneAndIsNamed() throws IOException {
    writeJar(Pull.class.getName());
    assertThat(Run.of("solve", problem(-1), "--plugins", folder).exits(1).err())
        .hasLineCount(1)
        .contains("mine.jar", "a fault of its own");
    assertThat(Run.of("solve", problem(-1), "--plugins", folder, "--verbose").err())
        .contains("\tat ");
  }

  @Test
  void aBrokenJarIsNamed() throws IOException {
    Run.of("plugins", "--plugins", folder).isRefused("no jar");
    writeJar("org.example.Absent");
    Run.of("plugins", "--plugins", folder).isRefused("mine.jar", "org.example.Absent");
    writeJar("java.lang.Object");
    Run.of("plugins", "--plugins", folder).isRefused("mine.jar", "ObjectiveProvider");
    writeJar("");
    Run.of("plugins", "--plugins", folder).isRefused("mine.jar", "No plug-in is declared");
    Run.write(folder, "mine.jar", "not a zip");
    Run.of("plugins", "--plugins", folder).isRefused("mine.jar", "cannot be loaded");
  }
}
