package org.dcadmm.problems.internal.grid;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dcadmm.problems.internal.text.Words;

/** The names of MATPOWER's columns, in the order in which its idx_ functions return them. */
final class CaseConstants {
  /** Each name's value is one more than the last, unless it is given. */
  private static final Map<String, String> OUTPUTS =
      Map.of(
          "idx_bus",
          "PQ PV REF NONE BUS_I=1 BUS_TYPE PD QD GS BS BUS_AREA VM VA BASE_KV ZONE VMAX VMIN LAM_P LAM_Q MU_VMAX MU_VMIN",
          "idx_brch",
          "F_BUS T_BUS BR_R BR_X BR_B RATE_A RATE_B RATE_C TAP SHIFT BR_STATUS PF=14 QF PT QT MU_SF MU_ST ANGMIN=12 ANGMAX MU_ANGMIN=20 MU_ANGMAX",
          "idx_gen",
          "GEN_BUS PG QG QMAX QMIN VG MBASE GEN_STATUS PMAX PMIN MU_PMAX=22 MU_PMIN MU_QMAX MU_QMIN PC1=11 PC2 QC1MIN QC1MAX QC2MIN QC2MAX RAMP_AGC RAMP_10 RAMP_30 RAMP_Q APF",
          "idx_cost",
          "PW_LINEAR POLYNOMIAL MODEL=1 STARTUP SHUTDOWN NCOST COST");

  private CaseConstants() {}

  /** Returns what a function such as idx_bus returns, in order. */
  static Map<String, Integer> of(String function) {
    Map<String, Integer> constants = new LinkedHashMap<>();
    int value = 0;
    for (String word : Words.of(OUTPUTS.getOrDefault(function, ""))) {
      List<String> parts = List.of(word.split("=", -1));
      value = parts.size() == 2 ? Integer.parseInt(parts.get(1)) : value + 1;
      constants.put(parts.get(0), value);
    }
    return constants;
  }

  /** Returns what define_constants defines. */
  static Map<String, Integer> all() {
    Map<String, Integer> constants = new LinkedHashMap<>();
    OUTPUTS.keySet().forEach(function -> constants.putAll(of(function)));
    return constants;
  }
}
