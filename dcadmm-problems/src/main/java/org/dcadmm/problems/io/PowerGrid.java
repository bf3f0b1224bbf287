package org.dcadmm.problems.io;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Rows;
import org.dcadmm.problems.internal.grid.AreaFile;
import org.dcadmm.problems.internal.grid.AreaModel;
import org.dcadmm.problems.internal.grid.Areas;
import org.dcadmm.problems.internal.grid.CaseFile;
import org.dcadmm.problems.internal.grid.GridData;
import org.dcadmm.problems.internal.grid.InterfaceLimit;
import org.dcadmm.problems.internal.partition.Dealing;
import org.dcadmm.problems.internal.text.Lines;

/**
 * A MATPOWER case as a DC optimal power flow. Immutable.
 *
 * <p>The variables are the bus angles in degrees, then the generators' outputs in MW, each in file
 * order, then the cost in $/h of each generator whose cost is piecewise linear, then each DC line's
 * flow in MW at its "from" end, followed by its cost if that is piecewise linear, then the excess
 * over each soft limit. Isolated buses and items out of service are left out. A reference bus keeps
 * its angle; in an island without one, the first bus does.
 */
public final class PowerGrid {
  private final GridData grid;
  private final Areas areas;

  private PowerGrid(GridData grid) {
    this.grid = grid;
    areas = new Areas(grid);
  }

  /** Reads a case file that consists of tables and simple arithmetic. Its code is never run. */
  public static PowerGrid read(Path file) {
    try (var lines = new Lines(file)) {
      return new PowerGrid(new GridData(new CaseFile(lines)));
    }
  }

  /**
   * Cuts the grid into connected areas, one for each of the agents area-1, area-2 and so on. Each
   * alone holds the balances of its buses, the limits of the branches that leave them, and its
   * generators' costs and bounds. With more islands than agents, some hold several whole islands;
   * with more agents than buses, some hold nothing.
   */
  public Problem deal(int agents) {
    Dealing.requireAgents(agents);
    return among(numbered(agents), areas.cut(agents));
  }

  /**
   * As {@link #deal}, but chooses areas of similar size that share few variables. The choice
   * depends only on which buses are joined. An area need not be connected.
   */
  public Problem partition(int agents) {
    Dealing.requireAgents(agents);
    return among(numbered(agents), areas.fewestShared(agents));
  }

  /** As {@link #deal}, with an agent for each value of BUS_AREA, named like area-1. */
  public Problem inBusAreas() {
    return inNamedAreas(grid.buses.stream().map(PowerGrid::busArea).toList());
  }

  /**
   * As {@link #deal}, with an agent for each area in a CSV file of buses and their areas. An area
   * that is a whole number is named like area-1, and any other as it is written.
   */
  public Problem inAreas(Path table) {
    return inNamedAreas(AreaFile.read(table, grid));
  }

  /**
   * Returns the network that links, both ways, a problem's areas that share a branch or DC line.
   */
  public Network ties(Problem problem) {
    int[] areaOf = areasOf(problem.agents());
    return Network.of(
        problem.agents().size(),
        Stream.concat(
                grid.branches.stream().map(one -> new int[] {areaOf[one.from()], areaOf[one.to()]}),
                grid.dcLines.stream().map(one -> new int[] {areaOf[one.from()], areaOf[one.to()]}))
            .flatMap(ends -> Stream.of(ends, new int[] {ends[1], ends[0]}))
            .toArray(int[][]::new));
  }

  private static List<String> numbered(int agents) {
    return IntStream.rangeClosed(1, agents).mapToObj(Areas::name).toList();
  }

  private static String busArea(GridData.Bus bus) {
    if (!(bus.area() >= 0 && bus.area() == (long) bus.area())) {
      throw new InvalidInputException(
          "Bus "
              + bus.number()
              + " is in no area: its BUS_AREA (column 7) is "
              + bus.area()
              + ". Make it a whole number.");
    }
    return Areas.name((long) bus.area());
  }

  /** Shorter names come first, which puts numbered areas in the order of their numbers. */
  private Problem inNamedAreas(List<String> areaOfBus) {
    Comparator<String> order =
        Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder());
    List<String> agents = areaOfBus.stream().distinct().sorted(order).toList();
    return among(
        agents,
        areaOfBus.stream()
            .mapToInt(area -> Collections.binarySearch(agents, area, order))
            .toArray());
  }

  private Problem among(List<String> agents, int[] areaOf) {
    List<AreaModel> models = Stream.generate(AreaModel::new).limit(agents.size()).toList();
    IntFunction<AreaModel> owner = bus -> models.get(areaOf[bus]);
    List<String> names = new ArrayList<>();
    addBuses(owner, names);
    addGenerators(owner, names);
    addDcLines(owner, names);
    for (GridData.Branch branch : grid.branches) {
      owner.apply(branch.from()).addFlow(branch, branch.from(), -1);
      owner.apply(branch.to()).addFlow(branch, branch.to(), 1);
      String ends = busNumber(branch.from()) + " to " + busNumber(branch.to());
      owner
          .apply(branch.from())
          .addLimits(
              branch, "branch " + branch.number() + " (" + ends + ")", grid.softLimits, names);
    }
    for (int g = 0; g < grid.generators.size(); g++) {
      GridData.Generator unit = grid.generators.get(g);
      owner.apply(unit.bus()).addSoftLimits(unit, grid.buses.size() + g, grid.softLimits, names);
    }
    for (InterfaceLimit limit : grid.interfaces) {
      owner.apply(limit.members().get(0).branch().from()).addInterface(limit);
    }
    List<Agent> dealt =
        IntStream.range(0, agents.size())
            .mapToObj(i -> models.get(i).toAgent(agents.get(i), names.size()))
            .toList();
    return Problem.of(names.size(), dealt).withNames(names);
  }

  private void addBuses(IntFunction<AreaModel> owner, List<String> names) {
    Set<Integer> references =
        areas.islands().stream()
            .filter(island -> island.stream().noneMatch(bus -> grid.buses.get(bus).reference()))
            .map(island -> island.get(0))
            .collect(Collectors.toSet());
    for (int b = 0; b < grid.buses.size(); b++) {
      GridData.Bus bus = grid.buses.get(b);
      owner.apply(b).addBus(b, bus, bus.reference() || references.contains(b));
      names.add("angle at bus " + bus.number());
    }
  }

  private void addGenerators(IntFunction<AreaModel> owner, List<String> names) {
    for (GridData.Generator generator : grid.generators) {
      owner.apply(generator.bus()).addGenerator(generator, names.size(), grid.softLimits);
      names.add("output of generator " + generator.number());
    }
    for (int g = 0; g < grid.generators.size(); g++) {
      GridData.Generator generator = grid.generators.get(g);
      if (!generator.cost().segments().isEmpty()) {
        owner
            .apply(generator.bus())
            .addEpigraph(
                generator.cost(),
                "generator " + generator.number(),
                grid.buses.size() + g,
                names.size());
        names.add("cost of generator " + generator.number());
      }
    }
  }

  private void addDcLines(IntFunction<AreaModel> owner, List<String> names) {
    for (GridData.DcLine line : grid.dcLines) {
      String name = "DC line " + line.number();
      int flow = names.size();
      names.add("flow on " + name);
      owner.apply(line.from()).addDcSender(line, flow);
      owner.apply(line.to()).addDcReceiver(line, flow);
      if (!line.cost().segments().isEmpty()) {
        owner.apply(line.from()).addEpigraph(line.cost(), name, flow, names.size());
        names.add("cost of " + name);
      }
    }
  }

  /**
   * States an answer in the grid's own terms.
   *
   * @param problem what {@link #deal} or another method of this grid returned
   * @param x from {@link org.dcadmm.core.Result#x}
   * @param multipliers from {@link org.dcadmm.core.Result#multipliers}; an area that has none gets
   *     NaN for prices
   */
  public OperatingPoint operatingPoint(
      Problem problem, double[] x, Map<String, double[]> multipliers) {
    if (x.length != problem.dimension() || x.length < grid.buses.size() + grid.generators.size()) {
      throw new InvalidInputException(
          "An x of "
              + x.length
              + " entries does not fit this grid. Give the answer to the problem that it dealt.");
    }
    List<OperatingPoint.Generator> generators = new ArrayList<>();
    for (GridData.Generator unit : grid.generators) {
      generators.add(
          new OperatingPoint.Generator(
              unit.number(), busNumber(unit.bus()), x[grid.buses.size() + generators.size()]));
    }
    List<OperatingPoint.Branch> branches = new ArrayList<>();
    for (GridData.Branch line : grid.branches) {
      double flow = line.susceptance() * (x[line.from()] - x[line.to()] - line.shift());
      branches.add(
          new OperatingPoint.Branch(
              line.number(), busNumber(line.from()), busNumber(line.to()), flow, line.rating()));
    }
    return new OperatingPoint(
        pricedBuses(problem.agents(), x, multipliers), generators, branches, dcFlows(x));
  }

  /** The flows follow the generators' variables, each with its cost if that is piecewise linear. */
  private List<OperatingPoint.DcLine> dcFlows(double[] x) {
    int next = grid.buses.size();
    for (GridData.Generator unit : grid.generators) {
      next += unit.cost().segments().isEmpty() ? 1 : 2;
    }
    List<OperatingPoint.DcLine> lines = new ArrayList<>();
    for (GridData.DcLine line : grid.dcLines) {
      double sent = next < x.length ? x[next] : Double.NaN;
      next += line.cost().segments().isEmpty() ? 1 : 2;
      lines.add(
          new OperatingPoint.DcLine(
              line.number(),
              busNumber(line.from()),
              busNumber(line.to()),
              sent,
              line.efficiency() * sent - line.fixedLoss()));
    }
    return lines;
  }

  /**
   * Finds each bus's area by its balance. If a caller has renamed those, it is as {@link #deal} has
   * it.
   */
  private int[] areasOf(List<Agent> agents) {
    Map<String, Integer> holders = new HashMap<>();
    for (int i = 0; i < agents.size(); i++) {
      for (Rows rows : agents.get(i).rows()) {
        for (int r = 0; r < rows.size(); r++) {
          holders.put(rows.name(r), i);
        }
      }
    }
    int[] areaOf =
        grid.buses.stream()
            .mapToInt(bus -> holders.getOrDefault(AreaModel.balanceName(bus), -1))
            .toArray();
    return Arrays.stream(areaOf).allMatch(area -> area >= 0) ? areaOf : areas.cut(agents.size());
  }

  /** A balance's right-hand side is the demand, so the price is minus its multiplier. */
  private List<OperatingPoint.Bus> pricedBuses(
      List<Agent> agents, double[] x, Map<String, double[]> multipliers) {
    int[] areaOf = areasOf(agents);
    int[] nextRow = new int[agents.size()];
    List<OperatingPoint.Bus> buses = new ArrayList<>();
    for (int b = 0; b < areaOf.length; b++) {
      String area = agents.get(areaOf[b]).name();
      double[] own = multipliers.get(area);
      int row = nextRow[areaOf[b]]++;
      buses.add(
          new OperatingPoint.Bus(
              busNumber(b),
              area,
              x[b],
              own != null && row < own.length ? 0 - own[row] : Double.NaN));
    }
    return buses;
  }

  private long busNumber(int index) {
    return grid.buses.get(index).number();
  }
}
