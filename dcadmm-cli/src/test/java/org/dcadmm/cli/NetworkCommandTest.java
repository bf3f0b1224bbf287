package org.dcadmm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.dcadmm.cli.Run.SAMPLES;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dcadmm.io.internal.input.NetworkSpec;
import org.dcadmm.io.internal.input.Topology;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NetworkCommandTest {
  @TempDir Path folder;

  /** Writes a file in which ~ stands for a line end. */
  private Path file(String name, String text) {
    return Run.write(folder, name, text.replace('~', '\n'));
  }

  private static String links(Topology topology) {
    List<String> nodes = topology.nodes();
    return IntStream.range(0, nodes.size())
        .boxed()
        .flatMap(
            from ->
                Arrays.stream(topology.network().outNeighbours(from))
                    .mapToObj(to -> nodes.get(from) + ">" + nodes.get(to)))
        .collect(Collectors.joining(" "));
  }

  @ParameterizedTest
  @ValueSource(strings = {"edges", "dot", "gml", "graphml"})
  void everyFormatGivesTheSameNetworkWithOrWithoutItsExtension(String extension)
      throws IOException {
    Path sample = SAMPLES.resolve("networks/mill." + extension);
    for (Path file : List.of(sample, Files.copy(sample, folder.resolve("network")))) {
      assertThat(
              links(
                  NetworkSpec.parse(file.toString(), null)
                      .among(List.of("milling", "buying", "nutrition"), 1)))
          .isEqualTo("milling>buying milling>nutrition buying>nutrition nutrition>milling");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      n.edges | a b 1.5~a b 2~b b~b c {'weight': 1, 'k': 2} # late | a>b b>c
      n.edges | source target~target hub | source>target target>hub
      n.edges | a K\u00f6ln~Ko\u0308ln a | a>Köln Köln>a
      n.edges | 10 2~2 1 | 2>1 10>2
      n.edges | % sym unweighted~a b | a>b b>a
      n.edges | % asym~a b 1 1262304000 | a>b
      n.edges | New York\tSan Jose\t2~"San Jose" Reno | New York>San Jose San Jose>Reno
      n.edges | a b\t0,5 | a>b
      n.csv | Our links~~Target;Source;Weight;~b;a;0,5;~;;; | a>b
      n.csv | Source,Target,Type~"a, Inc",b,Undirected | a, Inc>b b>a, Inc
      n.csv | u,v~1,2 | 1>2
      n.csv | a,\tb~b\t,c~c\t;\t\ta;\t2 | a>b b>c c>a
      n.edges | Paris, TX\tReno~Reno\ta\t,5 | Paris, TX>Reno Reno>a
      n.dot | strict GRAPH { a--b [label="c -- d"] /* e -- f */ } | a>b b>a
      n.dot | digraph { {a b} -> c:port:n -> "no" + "de"; rank=same // x -> y~} | a>c b>c c>node
      n.dot | digraph { subgraph s {a} b -> subgraph s {} [label=<<b>]</b>>]; "edge" -> -1.5 } | b>a edge>-1.5
      n.gml | graph [ edge [ source 1 target 2 ] node [ id 1 graphics [ id 9 ] ] node [ id 2 ] ] | 1>2 2>1
      n.gml | graph [ node [ id 1 label "K&#246;ln" ] node [ id 2 label "]" ] edge [ source 1 target 2 ] directed 1 ] | Köln>]
      n.graphml | <graphml><graph edgedefault="directed"><node id="a"/><node id="b"/><edge source="a" target="b" directed="false"/></graph></graphml> | a>b b>a
      """)
  void readsWhatToolsWrite(String name, String text, String expected) {
    assertThat(links(NetworkSpec.parse(file(name, text).toString(), null).alone(null, 1)))
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      n.edges | a b~c | line 2: A link needs two ends
      n.edges | a b~New York Boston | line 2: 'New York Boston' is not one link
      n.csv | to,weight~a,1 | only one end
      n.csv | a,b\t2~b,a | line 1: The line has a tab
      n.edges | a b~b c\u001bd | line 2: The line has a control character
      n.edges | 0 1 1~1 0 1~1 1 0 | adjacency matrix
      n.edges | `# nothing` | no nodes
      n.dot | digraph {~a -- b } | line 2: The edge does not suit
      n.dot | digraph { a -> b | the end of the file
      n.dot | digraph { a -> "b } | never closed
      n.dot | digraph { a } digraph { b } | one graph
      n.gml | graph [ node [ id 1 ]~edge [ source 1 target 2 ] ] | line 2: An edge ends at '2'
      n.gml | graph [ node [ id 1 ] node [ id 1 ] ] | Two nodes
      n.graphml | <graphml><graph><node id="a"/></graph></graphml> | edgedefault
      n.graphml | <graphml><graph edgedefault="directed"><node id="a"/> | not well-formed
      """)
  void refusesWhatItCannotBeSureOf(String name, String text, String reason) {
    Run.of("network", file(name, text)).isRefused(name, reason);
  }

  @Test
  void neverFollowsAnEntity() {
    Path other = Run.write(folder, "other.txt", "<node id=\"smuggled\"/>");
    String xml =
        "<!DOCTYPE graphml [<!ENTITY e SYSTEM \""
            + other.toUri()
            + "\">]><graphml><graph edgedefault=\"directed\"><node id=\"a\"/>&e;</graph></graphml>";
    Run.of("network", Run.write(folder, "n.graphml", xml)).isRefused("n.graphml", "entit");
  }

  @Test
  void refusesEndlessNesting() {
    Run.of("network", file("n.dot", "digraph " + "{".repeat(100_000))).isRefused("limit of 100");
  }

  @Test
  void describesAGenerator() {
    Run run = Run.of("network", "Ring", "--agents", 6, "--json").exits(0);
    assertThat(run.number("links")).isEqualTo(6);
    assertThat(run.number("diameter")).isEqualTo(5);
    assertThat(run.number("mixingRate")).isCloseTo(Math.cos(Math.PI / 6), within(1e-6));
  }

  @Test
  void aNetworkThatIsNotConnectedIsStillDescribed() {
    Path chain = file("n.edges", "a b");
    Run run = Run.of("network", chain, "--json").exits(0);
    assertThat(run.at("stronglyConnected")).isEqualTo(false);
    assertThat(run.at("diameter")).isNull();
    assertThat(Run.of("network", chain).out()).contains("no path leads from 'b' to 'a'");
  }

  @Test
  void tooManyLinksAreRefusedBeforeTheyAreRead() {
    // The control character would be refused first if the lines were read in turn.
    String text = "1 2~".repeat(100_000) + "1 \u001b2~" + "2 1~".repeat(1_900_000);
    Run.of("network", file("n.edges", text)).isRefused("line 2000001", "limit of 2000000 links");
  }
}
