package org.dcadmm.cli.input;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.cli.input.DisclosureRules.Verdict;
import org.dcadmm.io.internal.document.Field;
import org.dcadmm.problems.internal.readers.Census;
import org.dcadmm.problems.internal.readers.Described;
import org.dcadmm.problems.internal.readers.ReaderAccess.Column;

/** A site's decision on whether its table takes part in a model. Immutable. */
public final class Disclosure {
  private static final int MOST_NAMED = 5;

  private final DisclosureRules rules;
  private final Census census;
  private final Described table;
  private final List<Verdict> verdicts;
  private final int coefficients;

  /** The verdict on how the fit differs from earlier ones, in a session. */
  private final Optional<Verdict> difference;

  Disclosure(DisclosureRules rules, Census census, Described table, int coefficients) {
    this(rules, census, table, coefficients, Optional.empty());
  }

  private Disclosure(
      DisclosureRules rules,
      Census census,
      Described table,
      int coefficients,
      Optional<Verdict> difference) {
    this.rules = rules;
    this.census = census;
    this.table = table;
    this.coefficients = coefficients;
    this.difference = difference;
    verdicts =
        Stream.concat(rules.judge(census, table, coefficients).stream(), difference.stream())
            .toList();
  }

  /** Decides anew, for a fit that follows others. */
  Disclosure after(EarlierFits earlier) {
    return new Disclosure(
        rules, census, table, coefficients, Optional.of(rules.judge(census, earlier)));
  }

  /** Returns the lines of the rows in the fit. */
  BitSet rows() {
    return census.lines();
  }

  /** Decides anew, once the other sites' categories have given the model its size. */
  Disclosure withCoefficients(int count) {
    return new Disclosure(rules, census, table, count, difference);
  }

  public List<Verdict> verdicts() {
    return verdicts;
  }

  /** Returns what the site says of its table unless it declines. */
  public Described table() {
    return table;
  }

  /** Returns the rules under which the site declines, which is all that the others may learn. */
  public List<String> declinedUnder() {
    return broken(true).stream().map(Verdict::rule).distinct().toList();
  }

  /** Returns why the site declines, if it does, for its own eyes. */
  public Optional<InvalidInputException> refusal() {
    return explained(true).map(why -> new InvalidInputException("This host declines. " + why));
  }

  /** Returns the warning of a host file of version 1, if the rules would refuse the table. */
  Optional<String> leniency() {
    return explained(false)
        .map(why -> "With 'version: 2' in its host file, this host would decline. " + why);
  }

  /** Returns what this site can tell by itself of how totals would undo its masks. */
  Optional<String> constantColumns() {
    return named(census.constant().stream().map(Field::quoted).toList())
        .map(
            names ->
                "Masks do not hide totals: all rows here have one value in "
                    + names
                    + ". Where that value differs between sites, the totals give this site's own"
                    + " sums. Drop such a column.");
  }

  /** Returns the same of categories that no other site has. */
  Optional<String> soleCategories(List<Described> others) {
    List<String> sole = new ArrayList<>();
    for (Column own : table.features()) {
      var elsewhere =
          others.stream()
              .flatMap(other -> other.features().stream())
              .filter(column -> column.name().equals(own.name()))
              .flatMap(column -> column.levels().stream())
              .collect(Collectors.toSet());
      own.levels().stream()
          .filter(level -> !elsewhere.contains(level))
          .forEach(level -> sole.add(Field.quoted(own.name() + "=" + level)));
    }
    return named(sole)
        .map(
            names ->
                "Masks do not hide totals: no other site has "
                    + names
                    + ", so the totals give this site's own sums over those rows.");
  }

  private List<Verdict> broken(boolean binding) {
    return verdicts.stream().filter(one -> one.isBroken() && one.binding() == binding).toList();
  }

  private Optional<String> explained(boolean binding) {
    return broken(binding).stream().map(Verdict::explained).reduce((a, b) -> a + " " + b);
  }

  private static Optional<String> named(List<String> names) {
    String more = names.size() > MOST_NAMED ? " and " + (names.size() - MOST_NAMED) + " more" : "";
    return names.stream().limit(MOST_NAMED).reduce((a, b) -> a + ", " + b).map(some -> some + more);
  }
}
