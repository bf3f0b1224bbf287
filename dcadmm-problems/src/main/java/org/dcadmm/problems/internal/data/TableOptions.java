package org.dcadmm.problems.internal.data;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.dcadmm.problems.internal.formula.Formula;
import org.dcadmm.problems.internal.table.Dialect;
import org.dcadmm.problems.internal.text.Words;
import org.dcadmm.problems.io.DataSet;

/**
 * The user's options, with the parts that only the readers of tables see.
 *
 * @param defaultLabel the label that another site has, for a table that has it too
 */
public record TableOptions(
    DataSet.Options given,
    Dialect dialect,
    Optional<Formula> formula,
    Optional<String> defaultLabel) {
  /** Returns every column that is named, which shows which of several rows is the header. */
  List<String> columnNames() {
    return Stream.concat(
            Stream.of(given.label(), defaultLabel, given.weights(), given.offset())
                .flatMap(Optional::stream),
            Stream.of(
                    given.drop(),
                    given.categorical(),
                    formula.map(Formula::namedColumns).orElse(List.of()))
                .flatMap(List::stream))
        .map(Words::trim)
        .toList();
  }
}
