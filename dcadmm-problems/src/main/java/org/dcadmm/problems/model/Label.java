package org.dcadmm.problems.model;

import java.util.List;

/**
 * What results call a constraint and its entries.
 *
 * @param first where its multipliers begin among all of its part's
 * @param length the number of its multipliers, which a set has none of
 */
record Label(String name, int first, int length, List<String> rowNames) {
  String entryName(int entry) {
    return rowNames.isEmpty()
        ? Variable.entryName(name, Math.max(1, length), entry)
        : rowNames.get(entry);
  }
}
