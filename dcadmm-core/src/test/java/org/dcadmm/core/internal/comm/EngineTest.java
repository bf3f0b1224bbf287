package org.dcadmm.core.internal.comm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.dcadmm.core.Faults;
import org.dcadmm.core.Network;
import org.dcadmm.core.Settings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EngineTest {
  @Test
  void informationMovesOneHopARoundAndIsCounted() {
    List<Rumour> agents = IntStream.range(0, 6).mapToObj(i -> new Rumour(i == 0)).toList();
    try (Engine engine = engine(agents.size(), "none")) {
      for (int round = 1; round < 6; round++) {
        engine.round(round - 1, agents);
        assertThat(agents.stream().filter(agent -> agent.knows))
            .containsExactlyElementsOf(agents.subList(0, round + 1));
      }
      assertThat(engine.traffic()).isEqualTo(new Traffic(5, 30, 60));
    }
  }

  @ParameterizedTest
  @CsvSource({"0", "1"})
  void aLinkDeliversInTheRoundsOfItsContactsOverAndOver(int origin) {
    List<Faults.Contact> table =
        List.of(
            new Faults.Contact("1", "2", origin + 2, origin + 2),
            new Faults.Contact("1", "2", origin + 1, origin + 3),
            new Faults.Contact("2", "1", origin, origin),
            new Faults.Contact("2", "1", origin + 5, origin + 5));
    List<StringBuilder> heard = List.of(new StringBuilder(), new StringBuilder());
    List<Engine.Node> nodes = new ArrayList<>();
    for (StringBuilder log : heard) {
      nodes.add(
          new Engine.Node() {
            @Override
            public void send(Packet packet) {
              packet.body.pack(1, 1);
            }

            @Override
            public void receive(Arrivals mail) {
              log.append(mail.size());
            }
          });
    }
    Settings settings = Settings.defaults().withFaults(Faults.none().withContacts(table));
    try (Engine engine =
        new Engine(Placement.whole(Network.ring(2), List.of("a", "b")), settings)) {
      IntStream.range(0, 12).forEach(round -> engine.round(round, nodes));
    }
    assertThat(heard).map(String::valueOf).containsExactly("100001100001", "011100011100");
  }

  @ParameterizedTest
  @CsvSource({"none, 0", "duplicate=0.5, 1"})
  void receiversGetOnlyTheBitsThatAreCounted(String faults, int tag) {
    List<String> read = new ArrayList<>();
    Engine.Node smuggler =
        new Engine.Node() {
          @Override
          public void send(Packet packet) {
            Arrays.fill(packet.body.reserve(3), 7);
            packet.body.reserve(1);
            packet.body.pack(5, 3);
            packet.body.pack(1, 2);
          }

          @Override
          public void receive(Arrivals mail) {
            read.add(Arrays.toString(mail.message(0).numbers()) + mail.message(0).unpack(0, 3));
          }
        };
    try (Engine engine = engine(2, faults)) {
      engine.round(0, List.of(smuggler, smuggler));
      assertThat(engine.traffic())
          .isEqualTo(new Traffic(1, 2, 2L * (3 + tag), 2L * (64 + 3 + 2 + 64 * tag)));
    }
    assertThat(read).containsExactly("[7.0]5", "[7.0]5");
  }

  @ParameterizedTest
  @CsvSource({
    "'loss=0.3', 0.7, 0",
    "'loss=0.3,burst=10', 0.7, 0",
    "'duplicate=0.5', 1.5, 0",
    "'churn=5', 0.333, 0",
    "'delay=4', 1, 4",
    "'reorder=0.2', 1, 2",
    "'cut=1>0@19200', 0.96, 0"
  })
  void faultsHappenAtTheirStatedRates(String faults, double deliveredShare, int longestDelay) {
    List<Rumour> agents = List.of(new Rumour(true), new Rumour(true));
    try (Engine engine = engine(agents.size(), faults)) {
      for (int round = 0; round < 20_000; round++) {
        engine.round(round, agents);
      }
    }
    assertThat(agents.get(0).received / 20_000.0).isCloseTo(deliveredShare, within(0.03));
    assertThat(agents.get(0).longestDelay).isEqualTo(longestDelay);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 8})
  void workersRunEachTaskOnceAndThrowTheFirstFailure(int threads) {
    try (Workers workers = new Workers(threads)) {
      int[] runs = new int[1000];
      workers.run(runs.length, true, i -> runs[i]++);
      assertThat(runs).containsOnly(1);
      IntConsumer failing = i -> Objects.checkIndex(i, 300);
      assertThatThrownBy(() -> workers.run(1000, true, failing))
          .hasMessageStartingWith("Index 300 ");
    }
  }

  private static Engine engine(int agents, String faults) {
    List<String> names = IntStream.range(0, agents).mapToObj(Integer::toString).toList();
    return new Engine(
        Placement.whole(Network.ring(agents), names),
        Settings.defaults().withFaults(Faults.parse(faults)));
  }

  /** Passes on whether it has heard, with the round of sending. */
  private static final class Rumour implements Engine.Node {
    boolean knows;
    int received;
    int longestDelay;
    private int round;

    Rumour(boolean knows) {
      this.knows = knows;
    }

    @Override
    public void send(Packet packet) {
      packet.body.reserve(1)[0] = knows ? 1 : 0;
      packet.flood.reserve(1)[0] = ++round;
    }

    @Override
    public void receive(Arrivals mail) {
      for (int k = 0; k < mail.size(); k++) {
        knows |= mail.message(k).numbers()[0] == 1;
        longestDelay =
            Math.max(longestDelay, round - (int) mail.floods.packets[k].flood.numbers()[0]);
        received++;
      }
    }
  }
}
