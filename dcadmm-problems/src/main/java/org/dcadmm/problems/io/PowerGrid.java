package org.dcadmm.problems.io;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Problem;

/**
 * A MATPOWER case as a DC optimal power flow. Immutable.
 *
 * <p>The variables are the bus angles in degrees, then the generators' outputs in MW, each in file
 * order, then the cost in $/h of each generator whose cost is piecewise linear, then each DC line's
 * flow in MW at its "from" end, followed by its cost if that is piecewise linear. Isolated buses
 * and items out of service are left out. A reference bus keeps its angle; in an island without one,
 * the first bus does.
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
    int[] areaOf = areas.cut(agents);
    List<AreaModel> models = Stream.generate(AreaModel::new).limit(agents).toList();
    IntFunction<AreaModel> owner = bus -> models.get(areaOf[bus]);
    List<String> names = new ArrayList<>();
    addBuses(owner, names);
    addGenerators(owner, names);
    addDcLines(owner, names);
    for (GridData.Branch branch : grid.branches) {
      owner.apply(branch.from()).addFlow(branch, branch.from(), -1);
      owner.apply(branch.to()).addFlow(branch, branch.to(), 1);
      String ends = busNumber(branch.from()) + " to " + busNumber(branch.to());
      owner.apply(branch.from()).addLimits(branch, "branch " + branch.number() + " (" + ends + ")");
    }
    List<Agent> dealt =
        IntStream.range(0, agents)
            .mapToObj(i -> models.get(i).toAgent("area-" + (i + 1), names.size()))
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
      owner.apply(generator.bus()).addGenerator(generator, names.size());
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
   * @param problem what {@link #deal} returned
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
    return new OperatingPoint(pricedBuses(problem.agents(), x, multipliers), generators, branches);
  }

  /** A balance's right-assignment side is the demand, so the price is minus its multiplier. */
  private List<OperatingPoint.Bus> pricedBuses(
      List<Agent> agents, double[] x, Map<String, double[]> multipliers) {
    int[] areaOf = areas.cut(agents.size());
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
