package org.dcadmm.problems.internal.readers;

import java.util.List;
import java.util.Optional;
import org.dcadmm.problems.internal.readers.ReaderAccess.Column;

/**
 * All that a site's description holds beside its name.
 *
 * @param layout {@code named}, {@code positional} or {@code libsvm}
 * @param label its levels are the labels that could be classes
 * @param weights has no name if the fit has none, and likewise the offset
 * @param labelsRecur whether there are at least two rows for each numeric class
 * @param absentDrops the columns that were to be dropped, but that the site does not have
 * @param others a formula's columns for its strata and for a computed response
 * @param usedColumns the names of all columns of the table from which the model is computed
 */
public record Described(
    String layout,
    List<Column> features,
    Column label,
    Column weights,
    Column offset,
    boolean labelsRecur,
    List<String> absentDrops,
    Optional<String> formula,
    List<Column> others,
    boolean labelsAreShares,
    List<String> usedColumns) {}
