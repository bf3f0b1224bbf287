package org.dcadmm.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RulesTest {
  @ParameterizedTest
  @ValueSource(strings = {"Objective", "ConstraintSet", "ConsensusStrategy", "ToleranceSchedule"})
  void everyRuleInTheJavadocHasItsTest(String type) throws Exception {
    String source =
        Files.readString(Path.of("../dcadmm-api/src/main/java/org/dcadmm/api", type + ".java"));
    List<String> numbered =
        Pattern.compile("<li>([A-Z]\\d+):").matcher(source).results().map(m -> m.group(1)).toList();
    Class<?> contract = Class.forName("org.dcadmm.testkit." + type + "Contract");
    assertThat(Contracts.rules(contract).map(Contracts::id)).isNotEmpty().isEqualTo(numbered);
  }
}
