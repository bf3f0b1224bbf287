package org.dcadmm.problems.internal.grid;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.dcadmm.problems.internal.text.Words;
import org.jspecify.annotations.Nullable;

/**
 * The limits that may be exceeded at a price, from MATPOWER's extension {@code toggle_softlims}. A
 * kind of limit that the case says nothing of is soft too, as under MATPOWER's default options.
 */
public final class SoftLimits {
  /** The limits that the DC model has, under MATPOWER's names. */
  enum Kind {
    RATE_A,
    ANGMIN,
    ANGMAX,
    PMIN,
    PMAX;

    boolean isOfGenerator() {
      return this == PMIN || this == PMAX;
    }

    /** Returns the direction in which the limit gives way. */
    int outwards() {
      return this == PMIN || this == ANGMIN ? -1 : 1;
    }
  }

  /** The price of each unit beyond a limit, and how many there may be. */
  record Excess(double price, double most) {}

  private static final double LEAST_DEFAULT_PRICE = 1000;
  private static final double DEFAULT_SHIFT = 10;

  private final Map<Kind, Map<Integer, Excess>> excesses = new EnumMap<>(Kind.class);
  private final Map<String, CaseField> fields;

  SoftLimits(CaseFile file, List<GridData.Generator> generators, List<GridData.Branch> branches) {
    fields = file.fieldsOf("softlims");
    if (!file.toggle("softlims").equals("on")) {
      return;
    }
    fields.values().forEach(SoftLimits::requireKnown);
    double price = LEAST_DEFAULT_PRICE;
    for (GridData.Generator unit : generators) {
      double marginal = unit.cost().marginalAt(unit.most());
      price = Double.isFinite(marginal) ? Math.max(price, 2 * marginal) : price;
    }
    List<String> unstated = new ArrayList<>();
    for (Kind kind : Kind.values()) {
      Map<Integer, Double> limits = limits(kind, generators, branches);
      int rows = file.table(kind.isOfGenerator() ? "gen" : "branch").size();
      Map<Integer, Excess> own = read(kind, limits, rows, price);
      excesses.put(kind, own);
      if (!own.isEmpty() && file.fieldsOf("softlims." + kind).isEmpty()) {
        unstated.add(kind.name());
      }
    }
    if (!unstated.isEmpty()) {
      file.warn(
          "as in MATPOWER, the limits %s are soft too, at a price of %s. To keep one hard, write mpc.softlims.%s.hl_mod = 'none';"
              .formatted(String.join(", ", unstated), Words.written(price), unstated.get(0)));
    }
  }

  /** Returns how the limit of the generator or branch in some row gives way, if it does. */
  Optional<Excess> of(Kind kind, int row) {
    return Optional.ofNullable(excesses.getOrDefault(kind, Map.of()).get(row));
  }

  /** A solved case also holds results, which change nothing. */
  private static void requireKnown(CaseField field) {
    String kind = "softlims\\.(RATE_A|(ANG|P|Q|V)M(IN|AX))";
    boolean known =
        field.name().matches(kind + "\\.(idx|busnum|cost|hl_mod|hl_val|overload|ovl_cost)")
            || (field.name().matches("softlims|" + kind) && field.isEmpty());
    if (!known) {
      throw field.error(
          "is not a form of soft limit that is read. Assign idx, cost, hl_mod and hl_val one by one, as in mpc.softlims.RATE_A.cost = 100;");
    }
  }

  /** Returns the limits that can be soft, by row. Those of dispatchable loads cannot. */
  private static Map<Integer, Double> limits(
      Kind kind, List<GridData.Generator> generators, List<GridData.Branch> branches) {
    Map<Integer, Double> limits = new TreeMap<>();
    if (kind.isOfGenerator()) {
      generators.stream()
          .filter(unit -> !(unit.least() < 0 && unit.most() == 0))
          .forEach(
              unit -> limits.put(unit.number(), kind == Kind.PMIN ? unit.least() : unit.most()));
    } else {
      for (GridData.Branch branch : branches) {
        double angle = kind == Kind.ANGMIN ? branch.leastAngle() : branch.mostAngle();
        limits.put(branch.number(), kind == Kind.RATE_A ? branch.rating() : angle);
      }
    }
    limits.values().removeIf(limit -> limit.isInfinite() || (limit == 0 && !kind.isOfGenerator()));
    return limits;
  }

  private Map<Integer, Excess> read(
      Kind kind, Map<Integer, Double> limits, int rows, double defaultPrice) {
    CaseField change = field(kind, "hl_mod");
    Map<Integer, Excess> own = new HashMap<>();
    if (change != null && change.word().equals("none")) {
      return own;
    }
    CaseField index = field(kind, "idx");
    double[] chosen =
        index != null
            ? index.vector()
            : limits.keySet().stream().mapToDouble(Integer::doubleValue).toArray();
    double[] prices = oneEach(field(kind, "cost"), chosen.length, defaultPrice);
    double[] values = oneEach(field(kind, "hl_val"), chosen.length, Double.NaN);
    CaseField cost = field(kind, "cost");
    for (int k = 0; k < chosen.length; k++) {
      int row = (int) chosen[k];
      if (index != null && (row != chosen[k] || row < 1 || row > rows)) {
        throw index.error(
            "gives a soft limit to row " + chosen[k] + " of " + rows + ". Correct it.");
      }
      if (cost != null && !(prices[k] >= 0 && Double.isFinite(prices[k]))) {
        throw cost.error(
            "prices a soft limit at " + prices[k] + ". Give a finite price, 0 or more.");
      }
      Double limit = limits.get(row);
      double most = limit == null ? 0 : room(kind, change, limit, values[k]);
      if (most > 0) {
        own.put(row, new Excess(prices[k], most));
      }
    }
    return own;
  }

  /** Returns the distance from a limit to the hard one that replaces it. NaN is no value. */
  private static double room(Kind kind, @Nullable CaseField change, double limit, double value) {
    if (change == null) {
      return kind == Kind.PMIN && limit >= 0 ? limit : Double.POSITIVE_INFINITY;
    }
    double usualScale = kind.outwards() * limit < 0 ? 0.5 : 2;
    double room =
        switch (change.word()) {
          case "remove" -> Double.POSITIVE_INFINITY;
          case "replace" -> Math.abs(value - limit);
          case "scale" -> Math.abs(limit * ((Double.isNaN(value) ? usualScale : value) - 1));
          case "shift" -> Double.isNaN(value) ? DEFAULT_SHIFT : value;
          default -> Double.NaN;
        };
    if (!(room >= 0)) {
      throw change.error(
          "gives no hard limit beyond the soft one. Use 'none', 'remove', 'scale', 'shift' by 0 or more, or 'replace' with hl_val.");
    }
    return room;
  }

  private static double[] oneEach(@Nullable CaseField field, int count, double usual) {
    double[] given = field == null || field.isEmpty() ? new double[] {usual} : field.vector();
    if (field != null && given.length != 1 && given.length != count) {
      throw field.error(
          "has %s entries for %s soft limits. Give one, or one for each."
              .formatted(given.length, count));
    }
    return IntStream.range(0, count).mapToDouble(k -> given[given.length == 1 ? 0 : k]).toArray();
  }

  private @Nullable CaseField field(Kind kind, String name) {
    return fields.get("softlims." + kind + "." + name);
  }
}
