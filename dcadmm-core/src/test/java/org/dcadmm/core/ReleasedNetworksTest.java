package org.dcadmm.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A generator and a seed give the links of release 0.1.0, in its order. The hashes are from it. */
class ReleasedNetworksTest {
  @ParameterizedTest
  @CsvSource({
    "ring, 7, 1, 7, -2138713268",
    "exponential, 37, 1, 222, 1199332480",
    "undirected-ring, 7, 1, 14, 1249146208",
    "complete, 6, 1, 30, -1706863807",
    "star, 7, 1, 12, -959351616",
    "er:0.2, 100, 1, 2055, -579391253",
    "er:0.2, 100, -7, 1987, -1910766568",
    "er:0.15, 10, 1, 19, -501487826",
    "er:0.002, 10000, 3, 200196, -891588323",
    "undirected-er:0.3, 100, 1, 3084, -709806207",
    "undirected-er:0.15, 12, 2, 28, -1004149535"
  })
  void linksAreThoseOfTheRelease(String generator, int agents, long seed, int links, int hash) {
    Network network = Network.generate(generator, agents, seed);
    assertThat(network.links()).isEqualTo(links);
    Object[] neighbours =
        IntStream.range(0, agents)
            .mapToObj(i -> new int[][] {network.outNeighbours(i), network.inNeighbours(i)})
            .toArray();
    assertThat(Arrays.deepHashCode(neighbours)).isEqualTo(hash);
  }
}
