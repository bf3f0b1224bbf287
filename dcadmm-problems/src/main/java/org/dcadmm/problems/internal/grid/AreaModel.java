package org.dcadmm.problems.internal.grid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Rows;
import org.dcadmm.problems.Objectives;
import org.dcadmm.problems.Sets;
import org.dcadmm.problems.internal.grid.SoftLimits.Kind;

/** Collects one area's private part of the DC model. Its balances are its first rows. */
public final class AreaModel {
  private static final class Row {
    final String name;
    final Map<Integer, Double> terms = new TreeMap<>();
    double lower;
    double upper;

    Row(String name, double lower, double upper) {
      this.name = name;
      this.lower = lower;
      this.upper = upper;
    }

    Row add(int variable, double coefficient) {
      terms.merge(variable, coefficient, Double::sum);
      return this;
    }

    Row addAngle(GridData.Branch branch) {
      return add(branch.from(), 1).add(branch.to(), -1);
    }

    /** Adds a branch's flow with a sign. Its phase shift is a constant, and moves both ends. */
    Row addFlow(GridData.Branch branch, double sign) {
      double susceptance = sign * branch.susceptance();
      lower += susceptance * branch.shift();
      upper += susceptance * branch.shift();
      return add(branch.from(), susceptance).add(branch.to(), -susceptance);
    }
  }

  private record Bound(int variable, double lower, double upper) {}

  private record Cost(int variable, double quadratic, double linear, double constant) {}

  private final Map<Integer, Row> balances = new LinkedHashMap<>();
  private final List<Row> limits = new ArrayList<>();
  private final List<Bound> bounds = new ArrayList<>();
  private final List<Cost> costs = new ArrayList<>();

  public static String balanceName(GridData.Bus bus) {
    return "balance at bus " + bus.number();
  }

  /** Adds the row generation − flow out = demand, to be filled in by the calls that follow. */
  public void addBus(int index, GridData.Bus bus, boolean keepsAngle) {
    balances.put(index, new Row(balanceName(bus), bus.demand(), bus.demand()));
    if (keepsAngle) {
      bounds.add(new Bound(index, bus.angle(), bus.angle()));
    }
  }

  /** Soft limits are left for {@link #addSoftLimits}. */
  public void addGenerator(GridData.Generator generator, int output, SoftLimits soft) {
    balance(generator.bus()).add(output, 1);
    addPriced(
        output,
        hard(soft, Kind.PMIN, generator.number(), generator.least()),
        hard(soft, Kind.PMAX, generator.number(), generator.most()),
        generator.cost());
  }

  private static double hard(SoftLimits soft, Kind kind, int row, double limit) {
    return soft.of(kind, row).isPresent() ? kind.outwards() * Double.POSITIVE_INFINITY : limit;
  }

  /** Enters a DC line at its "from" bus, whose area holds its limits and its cost. */
  public void addDcSender(GridData.DcLine line, int flow) {
    balance(line.from()).add(flow, -1);
    addPriced(flow, line.least(), line.most(), line.cost());
  }

  public void addDcReceiver(GridData.DcLine line, int flow) {
    Row row = balance(line.to()).add(flow, line.efficiency());
    row.lower += line.fixedLoss();
    row.upper = row.lower;
  }

  private void addPriced(int variable, double least, double most, GeneratorCost cost) {
    if (Double.isFinite(least) || Double.isFinite(most)) {
      bounds.add(new Bound(variable, least, most));
    }
    costs.add(new Cost(variable, cost.quadratic(), cost.linear(), cost.constant()));
  }

  /** Pays for a variable that lies above each line of a piecewise-linear cost. */
  public void addEpigraph(GeneratorCost cost, String owner, int output, int epigraph) {
    costs.add(new Cost(epigraph, 0, 1, 0));
    int count = 0;
    for (GeneratorCost.Segment segment : cost.segments()) {
      String name = "cost segment " + ++count + " of " + owner;
      limits.add(
          new Row(name, segment.intercept(), Double.POSITIVE_INFINITY)
              .add(epigraph, 1)
              .add(output, -segment.slope()));
    }
  }

  /** Enters a branch's flow in the balance at one end: +1 where it arrives, −1 where it leaves. */
  public void addFlow(GridData.Branch branch, int bus, int sign) {
    balance(bus).addFlow(branch, sign);
  }

  /** Adds a branch's limits, and to the names a variable for the excess over each soft one. */
  public void addLimits(GridData.Branch branch, String name, SoftLimits soft, List<String> names) {
    int row = branch.number();
    double rating = hard(soft, Kind.RATE_A, row, branch.rating());
    if (Double.isFinite(rating)) {
      limits.add(new Row("flow on " + name, -rating, rating).addFlow(branch, 1));
    }
    double least = hard(soft, Kind.ANGMIN, row, branch.leastAngle());
    double most = hard(soft, Kind.ANGMAX, row, branch.mostAngle());
    if (Double.isFinite(least) || Double.isFinite(most)) {
      limits.add(new Row("angle across " + name, least, most).addAngle(branch));
    }
    soft.of(Kind.RATE_A, row)
        .ifPresent(
            excess -> {
              int overload = addExcess("overload of " + name, excess, names);
              softRow("flow on " + name, branch.rating(), 1, overload).addFlow(branch, 1);
              softRow("reverse flow on " + name, branch.rating(), 1, overload).addFlow(branch, -1);
            });
    softRow(Kind.ANGMIN, row, branch.leastAngle(), name, soft, names)
        .ifPresent(one -> one.addAngle(branch));
    softRow(Kind.ANGMAX, row, branch.mostAngle(), name, soft, names)
        .ifPresent(one -> one.addAngle(branch));
  }

  /** Adds a generator's soft limits, and to the names a variable for the excess over each. */
  public void addSoftLimits(
      GridData.Generator unit, int output, SoftLimits soft, List<String> names) {
    String name = "generator " + unit.number();
    softRow(Kind.PMIN, unit.number(), unit.least(), name, soft, names)
        .ifPresent(one -> one.add(output, 1));
    softRow(Kind.PMAX, unit.number(), unit.most(), name, soft, names)
        .ifPresent(one -> one.add(output, 1));
  }

  public void addInterface(InterfaceLimit limit) {
    var row = new Row("flow across " + limit.name(), limit.least(), limit.most());
    limit.members().forEach(member -> row.addFlow(member.branch(), member.sign()));
    limits.add(row);
  }

  private Optional<Row> softRow(
      Kind kind, int row, double limit, String owner, SoftLimits soft, List<String> names) {
    String name = kind + " of " + owner;
    return soft.of(kind, row)
        .map(
            excess ->
                softRow(
                    name, limit, kind.outwards(), addExcess("excess over " + name, excess, names)));
  }

  /** Adds a one-sided row that gives way by the excess, and returns it to be filled in. */
  private Row softRow(String name, double limit, int outwards, int excess) {
    Row row =
        outwards > 0
            ? new Row(name, Double.NEGATIVE_INFINITY, limit)
            : new Row(name, limit, Double.POSITIVE_INFINITY);
    limits.add(row);
    return row.add(excess, -outwards);
  }

  private int addExcess(String name, SoftLimits.Excess excess, List<String> names) {
    int variable = names.size();
    names.add(name);
    bounds.add(new Bound(variable, 0, excess.most()));
    costs.add(new Cost(variable, 0, excess.price(), 0));
    return variable;
  }

  public Agent toAgent(String name, int dimension) {
    Agent agent = Agent.named(name);
    agent = balances.isEmpty() ? agent : agent.subjectTo(rows(dimension));
    agent = costs.isEmpty() ? agent : agent.minimising(cost(dimension));
    return bounds.isEmpty() ? agent : agent.within(box(dimension));
  }

  private Row balance(int bus) {
    return Objects.requireNonNull(balances.get(bus));
  }

  private Rows rows(int dimension) {
    List<Row> rows = Stream.concat(balances.values().stream(), limits.stream()).toList();
    Matrix.Builder a = Matrix.builder(rows.size(), dimension);
    IntStream.range(0, rows.size())
        .forEach(r -> rows.get(r).terms.forEach((variable, value) -> a.add(r, variable, value)));
    return Rows.between(
            a.build(),
            rows.stream().mapToDouble(row -> row.lower).toArray(),
            rows.stream().mapToDouble(row -> row.upper).toArray())
        .named(rows.stream().map(row -> row.name).toList());
  }

  private Objective cost(int dimension) {
    Matrix.Builder p = Matrix.builder(dimension, dimension);
    double[] q = new double[dimension];
    double r = 0;
    for (Cost cost : costs) {
      p.add(cost.variable, cost.variable, 2 * cost.quadratic);
      q[cost.variable] = cost.linear;
      r += cost.constant;
    }
    return Objectives.quadratic(p.build(), q, r);
  }

  private ConstraintSet box(int dimension) {
    double[] lower = new double[dimension];
    double[] upper = new double[dimension];
    Arrays.fill(lower, Double.NEGATIVE_INFINITY);
    Arrays.fill(upper, Double.POSITIVE_INFINITY);
    for (Bound bound : bounds) {
      lower[bound.variable] = bound.lower;
      upper[bound.variable] = bound.upper;
    }
    return Sets.box(lower, upper);
  }
}
