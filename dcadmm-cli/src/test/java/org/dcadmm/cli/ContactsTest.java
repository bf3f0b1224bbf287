package org.dcadmm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code --faults contacts=FILE}. */
class ContactsTest {
  private static final Path RENTS = Run.SAMPLES.resolve("rents.csv");

  @TempDir Path folder;

  private Run solve(String table, Object... options) {
    Path file = Run.write(folder, "a,b.csv", table);
    return Run.of(
        Stream.concat(
                Stream.of("solve", RENTS, "--json", "--faults", "contacts=" + file),
                Stream.of(options))
            .toArray());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "from,to,first,last\nagent-1,agent-2,1,2\nagent-2,agent-3,3,3\nagent-3,agent-1,5,6\n",
        "\uFEFFFirst;Last;To;From;note\r\n1;2;2;1;x\r\n# a remark\r\n3;3;3;2;\r\n5;6;1;3;y\r\n;;;;\r\n",
        "70,2,1,2\n2,31,3,3\n31,70,5,6",
        "0  1 0 1\n1 2 2.0 2\n2 0 4 5\n1 1 0 0",
        "\"a,\"\"\",b,1,2\nb,c,3,3\nc,\"a,\"\"\",5,6\n"
      })
  void aTableBringsItsAgentsAndLinksHoweverItIsWritten(String table) {
    Run run = solve(table).exits(0);
    Run perfect = Run.of("solve", RENTS, "--json", "--agents", 3, "--network", "ring").exits(0);
    assertThat(run.numbers("x")).containsExactly(perfect.numbers("x"));
    assertThat(run.number("rounds"))
        .isGreaterThan(perfect.number("rounds"))
        .isEqualTo(solve("1,2,1,2\n2,3,3,3\n3,1,5,6", "--network", "complete").number("rounds"));
  }

  @Test
  void aTableNamesTheNodesOfANetworkFile() {
    Path network = Run.write(folder, "n.edges", "3 2\n2 1\n1 3\n");
    solve("1,3,1,1\n2,1,2,2\n3,2,3,3", "--network", network).exits(0);
    solve("3,1,1,1\n1,2,2,2\n2,3,3,3", "--network", network)
        .isRefused("from '3' to '1'", "network has none");
  }

  @Test
  void aTableThatCannotBeUsedIsRefused() {
    String pair = "1,2,1,1\n2,1,2,2\n";
    solve("a,b,1,1\nb,c,2,2\nc,b,3,3").isRefused("not strongly connected", "'a'", "'b'");
    solve(pair, "--agents", 3).isRefused("not strongly connected", "'agent-3'");
    solve("agent-1,agnet-2,1,1").isRefused("'agnet-2'");
    solve(pair + "1,2,5,4").isRefused("line 3", "in order");
    solve(pair + "1,2,1.5,4").isRefused("line 3", "'1.5'");
    solve(pair + "1,2,3").isRefused("line 3", "3 cells");
    solve("from,to,first,last\n").isRefused("empty");
    solve(pair, "--consensus", "box").isRefused("'box' cannot stand");
    solve(pair, "--out", folder.resolve("a,b.csv")).isRefused("overwrite the contacts");
    Run.of("solve", RENTS, "--faults", "contacts=absent.csv")
        .isRefused("absent.csv", "cannot be read");
  }
}
