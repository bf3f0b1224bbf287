package org.dcadmm.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.dcadmm.cluster.ThreadHosts.parts;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.cluster.ThreadHosts.Part;
import org.dcadmm.cluster.internal.mesh.Routes;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Result;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Solver;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HostsWithoutPortsTest {
  private static final Problem QP = SeededProblem.QP.problem();
  private static final Network RING = Network.ring(12);
  private static final Settings SHORT = HostMain.settings(12);

  private final ThreadHosts threads = new ThreadHosts();

  @AfterEach
  void close() {
    threads.close();
  }

  /**
   * P stands for a host with a port. On the longest ring, a relay is no neighbour of either end.
   */
  @ParameterizedTest
  @ValueSource(strings = {"-", "P,-", "-,P,-", "-,P,P,-", "P,-,-,-,-,P"})
  void aOneWayRingGivesTheInProcessBits(String hosts) {
    assertInProcess(threads.run(ring(hosts)));
  }

  @Test
  void cutAndDamagedConnectionsToTheRelayCostNoIteration() throws IOException {
    List<Part> parts = ring("P,-,-");
    List<Integer> iterations = new CopyOnWriteArrayList<>();
    parts.get(2).listener = iterations::add;
    try (LinkProxy link = new LinkProxy(parts.get(0).hosts.get(0).port())) {
      link.bytesBetweenFaults = 12_000;
      parts.get(2).dial(0, link.port());
      assertInProcess(threads.run(parts));
      assertThat(link.connections).hasValueGreaterThan(3);
      assertThat(iterations).doesNotHaveDuplicates();
    }
  }

  @Test
  void theRelayIsANeighbourOfBothIfThereIsOne() {
    List<Host.Address> hosts = Jvms.addresses("1,2,-,-");
    List<List<Integer>> links =
        List.of(List.of(0, 1), List.of(1, 0), List.of(1, 2), List.of(2, 3), List.of(3, 1));
    assertThat(Routes.of(hosts, 2, (a, b) -> links.contains(List.of(a, b))).dialled())
        .isEqualTo(Map.of(1, 1, 3, 1));
    assertThat(Routes.of(hosts, 1, (a, b) -> links.contains(List.of(a, b))).dialled())
        .isEqualTo(Map.of(0, 0));
  }

  @Test
  void hostsMustAgreeOnWhoHasNoPort() {
    List<Part> parts = ring("P,P,P");
    List<Host.Address> other = new ArrayList<>(parts.get(1).hosts);
    other.set(1, Host.Address.withoutPort("h1"));
    parts.get(1).hosts = other;
    assertThat(threads.failures(parts))
        .allSatisfy(
            failure ->
                assertThat(failure)
                    .isInstanceOf(InvalidInputException.class)
                    .hasMessageContainingAll("hosts without a port", "[h1]"));
  }

  @Test
  void someHostMustListenAndNoOtherMayBind() {
    assertThatThrownBy(() -> ring("-,-")).hasMessageContaining("No host has a port");
    assertThatThrownBy(() -> ring("P,-").get(1).host().withBinding("127.0.0.1", 1))
        .hasMessageContaining("needs a port to listen on");
  }

  private static List<Part> ring(String hosts) {
    String ports = Pattern.compile("P").matcher(hosts).replaceAll(port -> Jvms.ports(1));
    return parts(QP, RING, Jvms.addresses(ports), SHORT);
  }

  private static void assertInProcess(List<Result> results) {
    Result whole = Solver.with(SHORT).solve(QP, RING);
    results.forEach(result -> SeededProblem.assertSame(result, whole));
  }
}
