package org.dcadmm.problems.internal.grid;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dcadmm.problems.internal.grid.GridData.Branch;

/** Limits in MW on a sum of branches' flows, from MATPOWER's extension {@code toggle_iflims}. */
public record InterfaceLimit(String name, List<Member> members, double least, double most) {
  /** A branch in service, whose flow counts with a sign. */
  public record Member(Branch branch, double sign) {}

  static List<InterfaceLimit> of(CaseFile file, List<Branch> inService) {
    if (!file.toggle("iflims").equals("on")) {
      return List.of();
    }
    CaseField map = file.fieldsOf("if").get("if.map");
    CaseField lims = file.fieldsOf("if").get("if.lims");
    if (map == null || lims == null) {
      throw file.error(
          "interface limits are switched on, and need the tables mpc.if.map and mpc.if.lims. Assign each by itself.");
    }
    Map<Integer, Branch> byRow = new HashMap<>();
    inService.forEach(branch -> byRow.put(branch.number(), branch));
    Map<Double, List<Member>> members = new HashMap<>();
    for (double[] row : map.table(2)) {
      double number = Math.abs(row[1]);
      if (number < 1 || number > file.table("branch").size() || number != Math.rint(number)) {
        throw map.error(
            "puts branch " + number + " in an interface, but there is no such row. Correct it.");
      }
      List<Member> own = members.computeIfAbsent(row[0], key -> new ArrayList<>());
      Branch branch = byRow.get((int) number);
      if (branch != null) {
        own.add(new Member(branch, Math.signum(row[1])));
      }
    }
    List<InterfaceLimit> limits = new ArrayList<>();
    Set<Double> seen = new HashSet<>();
    for (double[] row : lims.table(3)) {
      String name = "interface " + (long) row[0];
      List<Member> own = members.getOrDefault(row[0], List.of());
      if (own.isEmpty() || !seen.add(row[0]) || row[0] != Math.rint(row[0])) {
        throw lims.error(
            "limits "
                + name
                + ", which has no branch in service or is listed twice. Give each interface a whole number, branches and one row.");
      }
      if (row[1] > row[2]
          || row[1] == Double.POSITIVE_INFINITY
          || row[2] == Double.NEGATIVE_INFINITY) {
        throw lims.error(
            "leaves no flow between the limits of " + name + ". Give the lower first.");
      }
      limits.add(new InterfaceLimit(name, List.copyOf(own), row[1], row[2]));
    }
    return limits;
  }
}
