package org.dcadmm.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import org.dcadmm.api.Arguments;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.ObjectiveProvider;
import org.dcadmm.api.ToleranceSchedule;
import org.dcadmm.api.ToleranceScheduleProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PluginsTest {
  @Test
  void schedulesAreFoundByNameAndFollowTheirFormulas() {
    assertThat(schedule("constant").at(9)).isEqualTo(0.01);
    assertThat(schedule("Polynomial:3").at(2)).isEqualTo(0.125);
    assertThat(schedule("geometric:ratio=0.5").at(4)).isEqualTo(0.0625);
    assertThat(schedule("factorial:0.5").at(3)).isCloseTo(0.125 / 6, within(1e-17));
    assertThat(schedule("factorial").at(1_000_000)).isEqualTo(Double.MIN_NORMAL);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "geometrical | constant, factorial, geometric, polynomial",
        "geometric:1.5 | between 0 and 1",
        "geometric:fast | Give a number",
        "geometric:rho=0.5 | It takes ratio"
      })
  void aBadSpecificationSaysWhatWouldDo(String specification, String advice) {
    assertThatThrownBy(() -> schedule(specification))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(advice);
  }

  @Test
  void aKindWithNoProviderNamesTheDependency() {
    assertThatThrownBy(() -> Plugins.discover().find(ObjectiveProvider.class, "l1"))
        .hasMessageContaining("dcadmm-problems");
  }

  @Test
  void aDuplicateNamesBothClasses(@TempDir Path folder) throws IOException {
    Path services = Files.createDirectories(folder.resolve("META-INF/services"));
    Files.writeString(
        services.resolve(ToleranceScheduleProvider.class.getName()), Impostor.class.getName());
    try (URLClassLoader loader =
        new URLClassLoader(new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
      assertThatThrownBy(() -> Plugins.discover(loader).all(ToleranceScheduleProvider.class))
          .hasMessageContainingAll("Impostor", "ScheduleProviders$Constant");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "loss=1",
        "loss",
        "lost=0.1",
        "delay=1.5",
        "burst=5",
        "cut=a",
        "delay=1,delay=2",
        "loss=NaN"
      })
  void badFaultsAreRefused(String specification) {
    assertThatThrownBy(() -> Faults.parse(specification))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageStartingWith("In the faults");
  }

  private static ToleranceSchedule schedule(String specification) {
    return Plugins.discover().create(ToleranceScheduleProvider.class, specification);
  }

  /** Claims the name of a built-in schedule. */
  public static final class Impostor implements ToleranceScheduleProvider {
    @Override
    public String name() {
      return "constant";
    }

    @Override
    public String summary() {
      return "another constant";
    }

    @Override
    public ToleranceSchedule create(Arguments arguments) {
      return k -> 1;
    }
  }
}
