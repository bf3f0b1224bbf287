package org.dcadmm.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.core.Faults;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Settings;
import org.junit.jupiter.api.Test;

class HostTest {
  private static final Problem PROBLEM = SeededProblem.QP.problem();

  @Test
  void splitGivesEachHostOnlyItsAgentsAndTheirLinks() {
    List<Host> hosts = Host.split(PROBLEM, Network.ring(12), Jvms.addresses("1,2,3,4,5"));
    assertThat(hosts)
        .extracting(host -> host.problem().agents().size())
        .containsExactly(3, 3, 2, 2, 2);
    assertThat(hosts.get(2).problem().agents()).isEqualTo(PROBLEM.agents().subList(6, 8));
    assertThat(hosts.get(2).problem().sharedSets()).isEqualTo(PROBLEM.sharedSets());
    assertThat(hosts.get(2).links())
        .containsExactly(
            new Host.Link("a5", "a6"), new Host.Link("a6", "a7"), new Host.Link("a7", "a8"));
  }

  @Test
  void badDescriptionsAreRefused() {
    Host.Address one = new Host.Address("one", "localhost", 1);
    assertThatThrownBy(() -> Host.of("two", List.of(one), PROBLEM, List.of()))
        .hasMessageContaining("'two', is not in the list");
    assertThatThrownBy(() -> Host.of("one", List.of(one, one), PROBLEM, List.of()))
        .hasMessageContaining("Two hosts are named 'one'");
    assertThatThrownBy(() -> Host.split(PROBLEM, Network.ring(12), Jvms.addresses("1,1")))
        .hasMessageContaining("Two hosts are at");
    assertThatThrownBy(() -> Host.split(PROBLEM, Network.ring(12), List.of()))
        .hasMessageContaining("0 hosts for 12 agents");
    assertThatThrownBy(() -> new Host.Address("one", "localhost:80", 1))
        .hasMessageContaining("without a port");
    assertThatThrownBy(() -> new Host.Address("one", "localhost", 0))
        .hasMessageContaining("from 1 to 65535");
    Host host = Host.of("one", List.of(one), PROBLEM, List.of());
    assertThatThrownBy(
            () -> host.withSettings(Settings.defaults().withFaults(Faults.parse("loss=0.1"))))
        .isInstanceOf(InvalidInputException.class);
    assertThatThrownBy(() -> host.withTimeout(Duration.ZERO))
        .isInstanceOf(InvalidInputException.class);
    assertThatThrownBy(
            () -> host.withTls(Path.of("absent.p12"), Path.of("absent.p12"), new char[0]))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("absent.p12");
  }
}
