package org.dcadmm.problems.internal.grid;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;

/** What the DC model uses of a case: the items in service, in file order. Angles are in degrees. */
public final class GridData {
  private static final int REFERENCE = 3;
  private static final int ISOLATED = 4;
  private static final int AREA_COLUMN = 7;
  private static final int LEFT_OUT = -1;
  private static final double FULL_TURN = 360;

  /** A bus, whose demand includes its shunt's. Its area is unchecked, as few runs use it. */
  public record Bus(long number, boolean reference, double demand, double angle, double area) {}

  /** A generator, numbered by its row, at the bus of the given index. */
  public record Generator(int number, int bus, double least, double most, GeneratorCost cost) {}

  /** A branch, numbered by its row, whose flow is susceptance·(angle(from) − angle(to) − shift). */
  public record Branch(
      int number,
      int from,
      int to,
      double susceptance,
      double shift,
      double rating,
      double leastAngle,
      double mostAngle) {}

  /**
   * A DC line, numbered by its row. It takes a flow between least and most from one bus, and gives
   * efficiency·flow − fixedLoss to the other.
   */
  public record DcLine(
      int number,
      int from,
      int to,
      double least,
      double most,
      double efficiency,
      double fixedLoss,
      GeneratorCost cost) {}

  public final List<DcLine> dcLines = new ArrayList<>();
  public final List<Bus> buses = new ArrayList<>();
  public final List<Generator> generators = new ArrayList<>();
  public final List<Branch> branches = new ArrayList<>();
  public final List<InterfaceLimit> interfaces;
  public final SoftLimits softLimits;
  private final Map<Long, Integer> indexOfBus = new HashMap<>();

  public GridData(CaseFile file) {
    List<CaseRow> base = file.table("baseMVA");
    double baseMva =
        base.size() == 1 && base.get(0).size() == 1 ? base.get(0).number(1, "the value") : 0;
    if (baseMva <= 0) {
      throw file.error("baseMVA must be one positive number. It is usually 100.");
    }
    file.table("bus").forEach(this::addBus);
    if (buses.isEmpty()) {
      throw file.error("no bus is in service. Give mpc.bus a row whose type is not 4.");
    }
    List<CaseRow> units = file.table("gen");
    List<CaseRow> costs = file.table("gencost");
    // A second block of rows prices reactive power, which the DC model lacks.
    if (costs.size() != units.size() && costs.size() != 2 * units.size()) {
      throw file.error(
          "gen has "
              + units.size()
              + " rows but gencost has "
              + costs.size()
              + ". Give each generator one cost.");
    }
    for (int g = 0; g < units.size(); g++) {
      addGenerator(g + 1, units.get(g), costs.get(g));
    }
    List<CaseRow> lines = file.table("branch");
    for (int l = 0; l < lines.size(); l++) {
      addBranch(l + 1, lines.get(l), baseMva);
    }
    if (!file.toggle("dcline").equals("off")) {
      addDcLines(file);
    }
    interfaces = InterfaceLimit.of(file, branches);
    softLimits = new SoftLimits(file, generators, branches);
  }

  /** Returns whether the case lists a bus, even an isolated one. */
  boolean hasBus(long number) {
    return indexOfBus.containsKey(number);
  }

  private void addDcLines(CaseFile file) {
    List<CaseRow> rows = file.optionalTable("dcline").orElse(List.of());
    List<CaseRow> costs = file.optionalTable("dclinecost").orElse(List.of());
    if (!costs.isEmpty() && costs.size() != rows.size()) {
      throw file.error(
          "dcline has "
              + rows.size()
              + " rows but dclinecost has "
              + costs.size()
              + ". Give each DC line one cost.");
    }
    for (int l = 0; l < rows.size(); l++) {
      CaseRow row = rows.get(l);
      int from = bus(row, 1, "F_BUS");
      int to = bus(row, 2, "T_BUS");
      if (from != LEFT_OUT && to != LEFT_OUT && row.number(3, "BR_STATUS") > 0) {
        addDcLine(
            l + 1,
            row,
            from,
            to,
            costs.isEmpty() ? GeneratorCost.NONE : GeneratorCost.of(costs.get(l)));
      }
    }
    if (!dcLines.isEmpty() && file.toggle("dcline").isEmpty()) {
      rows.get(0)
          .warn(
              "the lines in service are part of the model. To leave them out, end the case with mpc = toggle_dcline(mpc, 'off');");
    }
  }

  private void addDcLine(int number, CaseRow row, int from, int to, GeneratorCost cost) {
    double fixedLoss = row.number(16, "LOSS0");
    double efficiency = 1 - row.number(17, "LOSS1");
    // As in MATPOWER, a negative limit holds at the "to" end, where that flow enters.
    DoubleUnaryOperator atFrom = limit -> limit < 0 ? (limit + fixedLoss) / efficiency : limit;
    double least = atFrom.applyAsDouble(row.limit(10, "PMIN"));
    double most = atFrom.applyAsDouble(row.limit(11, "PMAX"));
    if (efficiency <= 0
        || least > most
        || least == Double.POSITIVE_INFINITY
        || most == Double.NEGATIVE_INFINITY) {
      throw row.error(
          "LOSS1 is 1 or more, or no flow lies between PMIN and PMAX. Correct them, or set the status to 0.");
    }
    dcLines.add(new DcLine(number, from, to, least, most, efficiency, fixedLoss, cost));
  }

  private void addBus(CaseRow row) {
    long number = row.whole(1, "BUS_I");
    long type = row.whole(2, "BUS_TYPE");
    if (type < 1 || type > ISOLATED) {
      throw row.error(
          "bus " + number + " has type " + type + ". Use 1, 2, 3 (reference) or 4 (isolated).");
    }
    if (indexOfBus.put(number, type == ISOLATED ? LEFT_OUT : buses.size()) != null) {
      throw row.error("two buses have the number " + number + ". Give each a number of its own.");
    }
    if (type != ISOLATED) {
      buses.add(
          new Bus(
              number,
              type == REFERENCE,
              row.number(3, "PD") + row.number(5, "GS"),
              row.number(9, "VA"),
              row.values[AREA_COLUMN - 1]));
    }
  }

  private void addGenerator(int number, CaseRow row, CaseRow cost) {
    int bus = bus(row, 1, "GEN_BUS");
    if (bus == LEFT_OUT || row.number(8, "GEN_STATUS") <= 0) {
      return;
    }
    double most = row.limit(9, "PMAX");
    double least = row.limit(10, "PMIN");
    if (least > most || least == Double.POSITIVE_INFINITY || most == Double.NEGATIVE_INFINITY) {
      throw row.error(
          "no output lies between PMIN, "
              + least
              + ", and PMAX, "
              + most
              + ". Correct them, or set the status to 0.");
    }
    generators.add(new Generator(number, bus, least, most, GeneratorCost.of(cost)));
  }

  private void addBranch(int number, CaseRow row, double baseMva) {
    int from = bus(row, 1, "F_BUS");
    int to = bus(row, 2, "T_BUS");
    if (from == LEFT_OUT || to == LEFT_OUT || row.number(11, "BR_STATUS") <= 0) {
      return;
    }
    double tap = row.number(9, "TAP");
    double susceptance = Math.toRadians(baseMva / (row.number(4, "BR_X") * (tap == 0 ? 1 : tap)));
    if (!Double.isFinite(susceptance)) {
      throw row.error(
          "the reactance BR_X is 0, so the DC flow is undefined. Give it a small value, or merge the two buses.");
    }
    double rating = row.limit(6, "RATE_A");
    double least = row.size() < 13 ? 0 : row.limit(12, "ANGMIN");
    double most = row.size() < 13 ? 0 : row.limit(13, "ANGMAX");
    if (rating < 0 || least > most || least >= FULL_TURN || most <= -FULL_TURN) {
      throw row.error(
          "RATE_A is negative, or no angle lies between ANGMIN and ANGMAX. Correct them; zeros mean no limit.");
    }
    boolean free = least == 0 && most == 0;
    branches.add(
        new Branch(
            number,
            from,
            to,
            susceptance,
            row.number(10, "SHIFT"),
            rating == 0 ? Double.POSITIVE_INFINITY : rating,
            free || least <= -FULL_TURN ? Double.NEGATIVE_INFINITY : least,
            free || most >= FULL_TURN ? Double.POSITIVE_INFINITY : most));
  }

  private int bus(CaseRow row, int column, String name) {
    long number = row.whole(column, name);
    Integer index = indexOfBus.get(number);
    if (index == null) {
      throw row.error(
          name
              + " is "
              + number
              + ", but there is no such bus. Add it to mpc.bus, or correct the number.");
    }
    return index;
  }
}
