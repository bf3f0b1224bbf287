package org.dcadmm.problems.internal.fit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.problems.internal.data.SiteDescription;
import org.dcadmm.problems.internal.data.SiteDescription.Layout;
import org.dcadmm.problems.internal.formula.Design;
import org.dcadmm.problems.internal.formula.Formula;
import org.dcadmm.problems.internal.formula.ModelColumn;
import org.dcadmm.problems.internal.readers.OptionNames;
import org.dcadmm.problems.internal.table.Categories;
import org.dcadmm.problems.internal.text.Limits;
import org.dcadmm.problems.internal.text.Lines;
import org.dcadmm.problems.internal.text.NumberScanner;
import org.slf4j.LoggerFactory;

/** Matches the sites' columns by name, and unites their categories. */
public final class CommonColumns {
  private final List<SiteDescription> sites;
  private final SiteDescription first;

  private CommonColumns(List<SiteDescription> sites) {
    this.sites = sites;
    first = sites.get(0);
  }

  /** Returns the design in the first site's order, or refuses sites that do not fit together. */
  public static Design of(List<SiteDescription> sites) {
    if (sites.isEmpty()) {
      throw new InvalidInputException("There is no site. Give at least one.");
    }
    var common = new CommonColumns(sites);
    common.requireSameForm();
    return new Design(
            common.first.layout == Layout.LIBSVM ? common.allIndices() : common.sameColumns())
        .under(common.first.formula());
  }

  public static String called(SiteDescription site) {
    return "site '" + site.name().replaceAll("\\p{Cc}", " ") + "'";
  }

  public static InvalidInputException refusal(String sentence) {
    return new InvalidInputException(
        OptionNames.explained(Character.toUpperCase(sentence.charAt(0)) + sentence.substring(1)));
  }

  private void requireSameForm() {
    Set<String> names = new HashSet<>();
    for (SiteDescription site : sites) {
      if (!names.add(site.name())) {
        throw refusal(called(site) + " is given twice. Give each site a name of its own.");
      }
      if (site.layout != first.layout) {
        throw refusal(
            "%s has %s, but %s has %s, so their columns cannot be matched. Give every site a table with a header."
                .formatted(called(site), layout(site), called(first), layout(first)));
      }
      if (!site.formula()
          .flatMap(own -> first.formula().map(own::agreesWith))
          .orElse(site.formula().equals(first.formula()))) {
        throw refusal(
            "%s has %s, but %s has %s. Give every site the same formula, and the same columns for a dot."
                .formatted(called(site), formula(site), called(first), formula(first)));
      }
    }
    for (String name : first.formula().map(Formula::otherColumns).orElse(List.of())) {
      unite(
          sites.stream()
              .flatMap(site -> site.stated.orElseThrow().others().stream())
              .filter(column -> column.name().equals(name))
              .toList());
    }
    requireSameRole("label", "--label", site -> site.label);
    requireSameRole("weights", "--weights", site -> site.weights);
    if (first.formula().isEmpty()) {
      requireSameRole("offset", "--offset", site -> site.offset);
    }
    for (String column : first.absentDrops) {
      if (sites.stream().allMatch(site -> site.absentDrops.contains(column))) {
        throw refusal(
            "no site has a column " + Lines.quoted(column) + " for --drop. Correct its name.");
      }
    }
    if (first.layout == Layout.POSITIONAL && sites.size() > 1) {
      warn("The sites' tables have no header, so their columns are matched by position.");
    }
  }

  private static String formula(SiteDescription site) {
    return site.formula()
        .map(own -> "the formula " + own.toString().replaceAll("\\p{Cc}", " "))
        .orElse("no formula");
  }

  private static String layout(SiteDescription site) {
    return switch (site.layout) {
      case NAMED -> "a table with a header";
      case POSITIONAL -> "a table without a header";
      case LIBSVM -> "a LIBSVM file";
    };
  }

  private void requireSameRole(
      String role, String option, Function<SiteDescription, ModelColumn> of) {
    Function<SiteDescription, String> shown =
        site -> of.apply(site).name().isEmpty() ? "no column" : Lines.quoted(of.apply(site).name());
    for (SiteDescription site : sites) {
      if (!of.apply(site).name().equals(of.apply(first).name())) {
        throw refusal(
            "%s takes %s for the %s, but %s takes %s. Name the same column at every site with %s."
                .formatted(
                    called(site),
                    shown.apply(site),
                    role,
                    called(first),
                    shown.apply(first),
                    option));
      }
    }
    unite(sites.stream().map(of).toList());
  }

  /** A LIBSVM file leaves out its zeros, so a site need not mention every index. */
  private List<ModelColumn> allIndices() {
    return sites.stream()
        .flatMap(site -> site.columns.stream())
        .distinct()
        .sorted(Comparator.comparingInt(column -> Integer.parseInt(column.name().substring(1))))
        .toList();
  }

  private List<ModelColumn> sameColumns() {
    List<Map<String, ModelColumn>> tables = new ArrayList<>();
    for (SiteDescription site : sites) {
      Map<String, ModelColumn> byName = new LinkedHashMap<>();
      site.columns.forEach(column -> byName.put(column.name(), column));
      tables.add(byName);
      requireSameNames(site, byName.keySet(), tables.get(0).keySet());
    }
    List<ModelColumn> columns = new ArrayList<>();
    for (String name : tables.get(0).keySet()) {
      if (sites.stream().allMatch(site -> site.doubts.containsKey(name))) {
        throw new InvalidInputException(String.valueOf(first.doubts.get(name)));
      }
      columns.add(unite(tables.stream().<ModelColumn>map(table -> table.get(name)).toList()));
    }
    return columns;
  }

  private void requireSameNames(SiteDescription site, Set<String> own, Set<String> wanted) {
    String extra = without(own, wanted);
    String missing = without(wanted, own);
    if (!extra.isEmpty() || !missing.isEmpty()) {
      throw refusal(
          called(site)
              + (extra.isEmpty() ? "" : " has " + extra + ", which " + called(first) + " lacks")
              + (extra.isEmpty() || missing.isEmpty() ? "" : ", and")
              + (missing.isEmpty() ? "" : " lacks " + missing + ", which " + called(first) + " has")
              + ". Give a column the same name at every site, or leave it out by name with --drop.");
    }
  }

  private static String without(Set<String> names, Set<String> others) {
    List<String> left = names.stream().filter(name -> !others.contains(name)).toList();
    return left.isEmpty()
        ? ""
        : (left.size() == 1 ? "the column " : "the columns ") + Design.listed(left);
  }

  /** Takes one column as each site has it. */
  private ModelColumn unite(List<ModelColumn> versions) {
    int model =
        IntStream.range(0, versions.size())
            .filter(i -> !versions.get(i).unit().isEmpty())
            .findFirst()
            .orElse(0);
    ModelColumn column = versions.get(model);
    for (int i = 0; i < versions.size(); i++) {
      ModelColumn own = versions.get(i);
      if (!own.agreesWith(column)) {
        throw refusal(
            "the column %s holds %s at %s, but %s at %s. Write it alike at every site%s."
                .formatted(
                    Lines.quoted(column.name()),
                    own.content(),
                    called(sites.get(i)),
                    column.content(),
                    called(sites.get(model)),
                    own.levels().isEmpty() && column.levels().isEmpty()
                        ? ""
                        : ", or make it a category with --categorical"));
      }
    }
    if (column.levels().isEmpty()) {
      return column;
    }
    ModelColumn united =
        Design.category(
            column.name(), versions.stream().flatMap(own -> own.levels().stream()).toList());
    checkLevels(united, versions);
    return united;
  }

  private void checkLevels(ModelColumn united, List<ModelColumn> versions) {
    String column = "The column " + Lines.quoted(united.name());
    if (united.levels().size() > Limits.LEVELS) {
      throw refusal(
          "%s has more than the limit of %s categories over all sites. Leave it out with --drop."
              .formatted(column, Limits.LEVELS));
    }
    if (united.levels().size() == 1) {
      warn(column + " has one category over all sites, and so gives no variable.");
    }
    var scanner = new NumberScanner();
    Map<Object, String> spellings = new HashMap<>();
    for (String level : united.levels()) {
      double number = scanner.lenient(level);
      Optional.ofNullable(
              spellings.put(Double.isNaN(number) ? Categories.folded(level) : number, level))
          .ifPresent(
              other ->
                  warn(
                      "%s has the categories %s and %s. They are kept apart; if they mean the same, spell them alike."
                          .formatted(column, placed(other, versions), placed(level, versions))));
    }
  }

  private String placed(String level, List<ModelColumn> versions) {
    int i = 0;
    while (!versions.get(i).levels().contains(level)) {
      i++;
    }
    return Lines.quoted(level) + " at " + called(sites.get(i));
  }

  private static void warn(String message) {
    LoggerFactory.getLogger(Lines.LOGGER).warn("{}", OptionNames.explained(message));
  }
}
