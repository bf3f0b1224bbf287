package org.dcadmm.cli.report;

import java.util.List;
import java.util.Map;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Settings;
import org.dcadmm.io.internal.input.Topology;

/**
 * What methods are compared on.
 *
 * @param title a study or a file
 * @param notes how the problem was made or read, as sentences
 * @param settings the same for scripts
 * @param maximises whether the objective to report is minus the problem's cost
 * @param paper the settings of the {@code paper} profile, apart from its schedule and penalty, with
 *     the first seed and the faults of all runs
 * @param rounds the budget of each run
 * @param averaging whether strategies are compared on a plain average, so that the problem only
 *     names the agents
 */
public record Subject(
    String title,
    List<String> notes,
    Map<String, ?> settings,
    Problem problem,
    Topology topology,
    boolean maximises,
    Settings paper,
    long rounds,
    boolean averaging) {
  /** Turns a cost into the objective as its source states it. */
  public double inOwnSense(double cost) {
    return maximises ? 0 - cost : cost;
  }
}
