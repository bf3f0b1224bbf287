package org.dcadmm.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.dcadmm.api.InvalidInputException;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.jgrapht.Graph;
import org.jgrapht.GraphMetrics;
import org.jgrapht.graph.DefaultEdge;
import org.jgrapht.graph.DirectedPseudograph;
import org.jgrapht.graph.Pseudograph;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NetworkTest {
  private final SplittableRandom random = new SplittableRandom(1);

  @ParameterizedTest
  @CsvSource({
    "ring, 10, 9, false",
    "exponential, 40, 3, false",
    "undirected-ring, 20, 5, true",
    "complete, 90, 1, true",
    "star, 18, 2, true",
    "er:1, 90, 1, true",
    "undirected-er:1, 90, 1, true"
  })
  void generatorsHaveTheirShape(String spec, int links, int diameter, boolean undirected) {
    assertThat(Network.isGenerator(spec)).isTrue();
    Network network = Network.generate(spec, 10, 0);
    assertThat(network.links()).isEqualTo(links);
    assertThat(network.diameter()).hasValue(diameter);
    assertThat(network.isUndirected()).isEqualTo(undirected);
    assertThat(network.names()).isEmpty();
    assertThat(network.mixingRate()).isCloseTo(secondEigenvalue(network), within(1e-9));
    for (int n = 1; n <= 2; n++) {
      Network tiny = Network.generate(spec, n, 0);
      assertThat(tiny.links()).isEqualTo(2 * (n - 1));
      assertThat(tiny.diameterBound()).isEqualTo(n - 1);
      assertThat(tiny.mixingRate()).isZero();
    }
  }

  @Test
  void diameterAndMixingRateMatchIndependentAnswers() {
    for (int run = 0; run < 100; run++) {
      int n = 3 + random.nextInt(run % 5 == 0 ? 150 : 40);
      Network network = ringWithChords(n, random.nextInt(run % 2 == 0 ? 4 : 5 * n));
      int diameter = (int) GraphMetrics.getDiameter(copy(network));
      assertThat(network.hasDiameterAtMost(diameter)).isTrue();
      assertThat(network.hasDiameterAtMost(diameter - 1)).isFalse();
      assertThat(network.diameterBound()).isEqualTo(diameter);
      assertThat(network.diameter()).hasValue(diameter);
      double rate = secondEigenvalue(network);
      assertThat(network.mixingRate()).as("run %d", run).isCloseTo(rate, within(1e-3 * (1 - rate)));
    }
  }

  @Test
  void aBoundThatIsNotExactIsStillTrueAndDoesNotChange() {
    int n = 6000;
    // A ring with its agents renumbered pairwise, which hides that all are alike.
    Network network =
        Network.of(
            n,
            IntStream.range(0, 2 * n)
                .mapToObj(
                    k -> new int[] {(k / 2) ^ 1, ((k / 2 + (k % 2 == 0 ? 1 : n - 1)) % n) ^ 1})
                .toArray(int[][]::new));
    int bound = network.diameterBound();
    assertThat(bound).isBetween(n / 2 + 1, n);
    assertThat(network.hasDiameterAtMost(n / 2)).isTrue();
    assertThat(network.hasDiameterAtMost(n / 2 - 1)).isFalse();
    assertThat(network.diameter()).hasValue(n / 2);
    assertThat(network.diameterBound()).isEqualTo(bound);
  }

  @Test
  void largeGeneratedNetworksAreExact() {
    assertThat(Network.exponential(1 << 14).diameterBound()).isEqualTo(14);
    assertThat(Network.exponential(1 << 14).mixingRate()).isCloseTo(1 - 2.0 / 15, within(1e-12));
    assertThat(Network.ring(10_000).mixingRate())
        .isCloseTo(Math.cos(Math.PI / 10_000), within(1e-14));
    assertThat(Network.star(10_000).diameterBound()).isEqualTo(2);
    assertThat(Network.star(10_000).mixingRate()).isCloseTo(0.5, within(1e-6));
  }

  @Test
  void randomNetworksAreSeededAndHaveTheirDensity() {
    Network network = Network.random(200, 0.1, 5);
    assertThat(network.links()).isCloseTo(3980, within(240));
    assertThat(network.outNeighbours(7))
        .isSorted()
        .isEqualTo(Network.generate("er:0.1", 200, 5).outNeighbours(7))
        .isNotEqualTo(Network.random(200, 0.1, 6).outNeighbours(7));
    Network undirected = Network.undirectedRandom(200, 0.1, 5);
    assertThat(undirected.links()).isCloseTo(3980, within(340));
    assertThat(undirected.isUndirected()).isTrue();
    assertThat(Network.random(10, 0.15, 1).isStronglyConnected()).isTrue();
  }

  @Test
  void aGraphKeepsItsOrderAndNames() {
    Graph<String, DefaultEdge> graph = new Pseudograph<>(DefaultEdge.class);
    List.of("z", "a", "m").forEach(graph::addVertex);
    graph.addEdge("m", "a");
    graph.addEdge("a", "m");
    graph.addEdge("a", "a");
    graph.addEdge("z", "a");
    Network network = Network.of(graph);
    assertThat(network.names()).contains(List.of("z", "a", "m"));
    assertThat(network.links()).isEqualTo(4);
    network.inNeighbours(1)[0] = 9;
    assertThat(network.inNeighbours(1)).containsExactly(0, 2);
    assertThat(Network.of(copy(Network.ring(3))).outNeighbours(2)).containsExactly(0);
  }

  @Test
  void aBrokenNetworkNamesAPair() {
    Network network = Network.of(3, new int[] {0, 1}, new int[] {1, 0}, new int[] {1, 2});
    assertThat(network.isStronglyConnected()).isFalse();
    assertThat(network.unreachablePair().orElseThrow()).containsExactly(2, 0);
    assertThat(network.diameter()).isEmpty();
    assertThat(network.hasDiameterAtMost(100)).isFalse();
    assertThat(Network.of(2).unreachablePair().orElseThrow()).containsExactly(0, 1);
    assertThat(Network.of(2).mixingRate()).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({
    "ring, 0, at least one",
    "rung, 3, undirected-ring",
    "er:x, 3, probability",
    "er:1.5, 3, at most 1",
    "er:NaN, 3, at most 1",
    "er:0.001, 50, strongly connected",
    "complete, 100000, sparser"
  })
  void badRequestsAreRefused(String spec, int n, String advice) {
    assertThatThrownBy(() -> Network.generate(spec, n, 0))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(advice);
  }

  @Test
  void badLinksAreRefused() {
    assertThatThrownBy(() -> Network.of(2, new int[] {0, 2})).hasMessageContaining("from 0 to 1");
    assertThatThrownBy(() -> Network.of(2, new int[] {0})).hasMessageContaining("not a pair");
    assertThat(Network.isGenerator("ring.dot")).isFalse();
  }

  private Network ringWithChords(int n, int chords) {
    return Network.of(
        n,
        IntStream.range(0, n + chords)
            .mapToObj(i -> i < n ? new int[] {i, (i + 1) % n} : random.ints(2, 0, n).toArray())
            .toArray(int[][]::new));
  }

  private static Graph<Integer, DefaultEdge> copy(Network network) {
    Graph<Integer, DefaultEdge> graph = new DirectedPseudograph<>(DefaultEdge.class);
    IntStream.range(0, network.size()).forEach(graph::addVertex);
    for (int from = 0; from < network.size(); from++) {
      for (int to : network.outNeighbours(from)) {
        graph.addEdge(from, to);
      }
    }
    return graph;
  }

  private static double secondEigenvalue(Network network) {
    int n = network.size();
    var matrix = new DMatrixRMaj(n, n);
    for (int from = 0; from < n; from++) {
      int[] targets = network.outNeighbours(from);
      matrix.set(from, from, 1.0 / (1 + targets.length));
      for (int to : targets) {
        matrix.set(to, from, 1.0 / (1 + targets.length));
      }
    }
    var eigen = DecompositionFactory_DDRM.eig(n, false, false);
    assertThat(eigen.decompose(matrix)).isTrue();
    return IntStream.range(0, n)
        .mapToDouble(i -> eigen.getEigenvalue(i).getMagnitude())
        .sorted()
        .toArray()[n - 2];
  }
}
