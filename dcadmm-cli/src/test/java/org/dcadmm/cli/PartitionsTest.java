package org.dcadmm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.dcadmm.cli.Run.SAMPLES;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** How an LP, a QP or a grid is given to agents. */
class PartitionsTest {
  /** Two shops whose rows alternate, so that dealing them shares everything. */
  private static final String SHOPS =
      """
      NAME SHOPS
      OBJSENSE
          MAX
      ROWS
       N PROFIT
       L A1
       L B1
       L A2
       L B2
       L STAFF
      COLUMNS
          P PROFIT 3 A1 1
          P A2 1 STAFF 1
          R PROFIT 4 B1 1
          R B2 1 STAFF 1
          Q PROFIT 2 A1 1
          Q A2 -1 STAFF 1
          S PROFIT 1 B1 1
          S B2 -1 STAFF 1
          HIRED PROFIT -2.25 STAFF -1
      RHS
          RHS A1 10 A2 2
          RHS B1 10 B2 4
          RHS STAFF 17
      ENDATA
      """;

  /** Hiring at 2.25 pays for both shops, whose last hour earns 2.5 in each. */
  private static final double[] ANSWER = {6, 7, 4, 3, 3};

  private static final String BLOCKS =
      "PRESOLVED/0/NBLOCKS/2/BLOCK 1/A2/A1/BLOCK 2/B1/B2/MASTERCONSS/STAFF";
  private static final Path VALLEY = SAMPLES.resolve("valley.m");

  @TempDir Path folder;

  private Run shops(Object... options) {
    Stream<Object> fixed = Stream.of("solve", Run.write(folder, "shops.mps", SHOPS), "--json");
    return Run.of(Stream.concat(fixed, Stream.of(options)).toArray());
  }

  private Path lines(String name, String text) {
    return Run.write(folder, name, text.replace('/', '\n'));
  }

  private static List<?> keys(Run run, Object... path) {
    return List.copyOf(((Map<?, ?>) run.at(path)).keySet());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        BLOCKS,
        "\\ no master/nblocks/2/block 1/A1 \\ first/A2/blockconss 2/B1 B2",
        "NBLOCKS 2/BLOCK 0/A1/A2/BLOCK 1/B1/B2/MASTERCONS/STAFF/LINKINGVARS/MASTERVARS/HIRED",
        "CONSDEFAULTMASTER/0/NBLOCKS/2/BLOCK 2/B2/BLOCK 1/A1/BLOCKVARS 2/HIRED"
      })
  void blocksAreAgentsAndMasterRowsAreACoupling(String blocks) {
    Run run = shops("--blocks", lines("shops.dec", blocks)).exits(0);
    assertThat(run.at("names")).isEqualTo(List.of("P", "R", "Q", "S", "HIRED"));
    assertThat(run.numbers("x")).containsExactly(ANSWER, within(1e-4));
    assertThat(run.number("sharedVariables")).isZero();
    assertThat(run.number("settings", "agents")).isEqualTo(2);
    assertThat(keys(run, "multipliers", keys(run, "multipliers").get(0)))
        .isEqualTo(List.of("A1", "A2"));
    assertThat(run.numbers("couplingMultipliers", "master"))
        .containsExactly(new double[] {-2.25}, within(1e-4));
    assertThat(run.number("multipliers", "master", "STAFF")).isCloseTo(-2.25, within(1e-4));
  }

  @Test
  void aVariableOfTwoBlocksIsShared() {
    Run run =
        shops("--blocks", lines("shops.dec", "NBLOCKS/2/BLOCK 1/A1/A2/STAFF/BLOCK 2/B1/B2"))
            .exits(0);
    assertThat(run.numbers("x")).containsExactly(ANSWER, within(1e-4));
    assertThat(run.number("sharedVariables")).isEqualTo(2);
    assertThat(keys(run, "couplingMultipliers")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      B1/ | A1/ | line 9 | row 'A1' is in block 2, and on line 7 in block 1
      STAFF | B2 | line 12 | row 'B2' is in the master problem
      A2 | a2 | line 6 | no row 'a2' for block 1
      NBLOCKS/2 | NBLOCKS/1 | line 8 | one more than the 1 of NBLOCKS
      NBLOCKS/2 | NBLOCKS/two | line 4 | 'two'
      NBLOCKS/2 | NBLOCKS/999999 | line 4 | cannot be 999999 blocks
      NBLOCKS/2/ | `` | line 3 | before NBLOCKS
      PRESOLVED/0 | PRESOLVED/2 | line 2 | 0 or 1
      BLOCK 1/ | `` | line 5 | 'A2' is in no block
      MASTERCONSS/STAFF | BLOCK | shops.dec | lacks its number
      """)
  void refusesFaultyBlocks(String plain, String faulty, String where, String why) {
    shops("--blocks", lines("shops.dec", BLOCKS.replace(plain, faulty)))
        .isRefused("shops.dec", where, why);
  }

  @Test
  void refusesOptionsThatDoNotApply() {
    Path blocks = lines("shops.dec", BLOCKS);
    shops("--blocks", blocks, "--agents", 3).isRefused("--agents is 3 but --blocks gives 2");
    shops("--blocks", blocks, "--out", blocks).isRefused("would overwrite the partition");
    shops("--areas", "bus-area").isRefused("--areas is for a MATPOWER case");
    shops("--network", "ties").isRefused("'ties'", "MATPOWER");
    Run.of("solve", VALLEY, "--blocks", blocks).isRefused("--blocks is for an LP or QP");
  }

  @Test
  void fewVariablesAreSharedUnlessTheProfileIsPaper() {
    Run run = shops("--agents", 2, "--profile", "admm").exits(0);
    assertThat(run.numbers("x")).containsExactly(ANSWER, within(1e-4));
    assertThat(run.at("settings", "partition")).isEqualTo("min-cut");
    assertThat(run.number("sharedVariables")).isEqualTo(2);
    Path file = folder.resolve("shops.mps");
    assertThat(Run.of("check", file, "--agents", 2).out())
        .contains("(min-cut): 2 of the variables");
    assertThat(Run.of("check", file, "--agents", 2, "--profile", "paper").out())
        .contains("(dealt): 4 of the variables");
  }

  @Test
  void aCheckpointKeepsItsPartition() {
    Path saved = folder.resolve("saved");
    shops("--agents", 2, "--checkpoint", saved, "--profile", "paper", "--max-iterations", 5)
        .exits(4);
    Run resumed = shops("--agents", 2, "--checkpoint", saved).exits(0);
    assertThat(resumed.at("settings", "partition")).isEqualTo("dealt");
    assertThat(resumed.numbers("x")).containsExactly(ANSWER, within(1e-3));
    shops("--agents", 3, "--checkpoint", saved).isRefused("another problem");
  }

  @Test
  void aResultThatNamesNoPartitionIsFromDealtRows() {
    String dealt = shops("--agents", 2, "--profile", "paper", "--max-iterations", 5).out();
    String unnamed = dealt.replaceFirst("\"partition\": ?\"dealt\",", "");
    assertThat(unnamed).isNotEqualTo(dealt);
    assertThat(partitionAfter(unnamed)).isEqualTo("dealt");
    assertThat(partitionAfter(shops("--agents", 2).out())).isEqualTo("min-cut");
    assertThat(partitionAfter(shops("--blocks", lines("shops.dec", BLOCKS)).out()))
        .isEqualTo("min-cut");
    assertThat(partitionAfter("{\"x\": [0, 0, 0, 0, 0]}")).isEqualTo("min-cut");
  }

  private Object partitionAfter(String result) {
    Run warm =
        shops("--agents", 2, "--warm-start", Run.write(folder, "start.json", result)).exits(0);
    assertThat(warm.numbers("x")).containsExactly(ANSWER, within(1e-3));
    return warm.at("settings", "partition");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "bus,area/1,hill/2,town/3,hill",
        "3;hill/# the town/2;town/1;hill/",
        "Area\tName\tBus/hill\tdam\t1/town\tworks\t2/hill\tcity\t3"
      })
  void areasFromATableKeepThePrices(String table) {
    Run run = Run.of("solve", VALLEY, "--json", "--areas", lines("areas.csv", table)).exits(0);
    assertPrices(run, "hill", "town", "hill");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      1,a/3,b | bus 2 is in no area
      1,a/2,/3,b | line 2: bus 2 is in no area
      1,a/2,a/3,b/4,b | no bus '4'
      1,a/2,a/3,b/2,b | bus 2 is in 'b', and on line 2 in 'a'
      1,a,x/2,a,y/3,b,z | 3 cells
      """)
  void refusesFaultyAreas(String table, String why) {
    Run.of("solve", VALLEY, "--areas", lines("areas.csv", table)).isRefused("areas.csv", why);
  }

  @Test
  void busAreasAreLinkedByTheirTies() throws IOException {
    String areas =
        Files.readString(VALLEY)
            .replace("1 3   0 0 0 0 1", "1 3 0 0 0 0 10")
            .replace("2 2   0 0 0 0 1", "2 2 0 0 0 0 2");
    Run meshed = tied(areas);
    assertPrices(meshed, "area-10", "area-2", "area-1");
    assertThat(keys(meshed, "multipliers")).isEqualTo(List.of("area-1", "area-2", "area-10"));
    Path radial =
        Run.write(folder, "radial.m", areas.replaceFirst("(1 2 0 0.1 0 200 0 0 0 0) 1", "$1 0"));
    assertThat(
            Run.of("check", radial, "--areas", "bus-area", "--network", "ties")
                .exits(0)
                .out()
                .replace('\n', ' '))
        .contains("3 agents, 4 links (ties)");
    Run.of(
            "solve",
            Run.write(folder, "none.m", areas.replace("0 0 0 0 10", "0 0 0 0 1.5")),
            "--areas",
            "bus-area")
        .isRefused("none.m", "Bus 1 is in no area");
  }

  /** With 10 MW and a tenth lost on the DC line, the dam's cheap power fills it. */
  @Test
  void theReportHasTheFlowsOfDcLines() throws IOException {
    String line = "mpc.dcline = [1 3 1 0 0 0 0 1 1 0 10 0 0 0 0 0 0.1];\n";
    Run run = tied(Files.readString(VALLEY) + line);
    assertThat(run.number("grid", "dcFlows", 0, "flow")).isCloseTo(10, within(1e-3));
    assertThat(run.number("grid", "dcFlows", 0, "delivered")).isCloseTo(9, within(1e-3));
    assertThat(Run.of("solve", folder.resolve("case.m")).out())
        .containsPattern("DC lines\n.*\n +1 +1 +3 +10.00 +9.00");
  }

  private Run tied(String text) {
    return Run.of(
            "solve",
            Run.write(folder, "case.m", text),
            "--json",
            "--areas",
            "bus-area",
            "--network",
            "ties")
        .exits(0);
  }

  private static void assertPrices(Run run, String... areas) {
    double[] prices = {20, 50, 80};
    for (int b = 0; b < prices.length; b++) {
      assertThat(run.at("grid", "prices", b, "area")).isEqualTo(areas[b]);
      assertThat(run.number("grid", "prices", b, "price")).isCloseTo(prices[b], within(1e-2));
    }
  }
}
