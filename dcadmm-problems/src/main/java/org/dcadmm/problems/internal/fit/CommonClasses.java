package org.dcadmm.problems.internal.fit;

import static org.dcadmm.problems.internal.fit.CommonColumns.called;
import static org.dcadmm.problems.internal.fit.CommonColumns.refusal;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.dcadmm.problems.internal.data.Responses;
import org.dcadmm.problems.internal.data.SiteDescription;
import org.dcadmm.problems.internal.data.SiteDescription.Classes;
import org.dcadmm.problems.internal.formula.Formula;
import org.dcadmm.problems.internal.readers.OptionNames;
import org.dcadmm.problems.internal.text.Lines;
import org.dcadmm.problems.internal.text.Words;
import org.dcadmm.problems.io.Loss;
import org.slf4j.LoggerFactory;

/** Settles the classes over all sites, any of which may have only one of them. */
public final class CommonClasses {
  private CommonClasses() {}

  public static Loss defaultLoss(List<SiteDescription> sites) {
    Optional<Loss> stated =
        sites.stream().findFirst().flatMap(SiteDescription::formula).flatMap(Formula::loss);
    if (stated.isPresent()) {
      return stated.get();
    }
    List<Classes> all = sites.stream().map(site -> site.classes).toList();
    if (all.stream().anyMatch(own -> !own.names().isEmpty())
        || values(all).length == 2
        || (!sites.isEmpty()
            && sites.stream()
                .allMatch(
                    site -> site.stated.filter(SiteDescription.Stated::shares).isPresent()))) {
      return Loss.LOGISTIC;
    }
    warnOfSeveral(all);
    return Loss.SQUARES;
  }

  /** Returns whether the labels can only be shares of successes. Each site checks their range. */
  public static boolean areShares(List<SiteDescription> sites, Loss loss) {
    return loss == Loss.LOGISTIC
        && (!sites.get(0).weights.name().isEmpty()
            || sites.get(0).formula().filter(Formula::hasCounts).isPresent())
        && sites.stream().allMatch(site -> site.classes.names().isEmpty())
        && sites.stream()
            .map(site -> site.classes.values())
            .anyMatch(
                own -> own.isEmpty() || own.stream().anyMatch(label -> label > 0 && label < 1));
  }

  /** Returns the class that counts as −1 and the one that counts as +1, or none. */
  public static List<String> of(List<SiteDescription> sites, Loss loss) {
    for (SiteDescription site : sites) {
      if (!site.classes.names().isEmpty()) {
        return named(sites, site);
      }
    }
    if (!loss.classifies()) {
      return List.of();
    }
    double[] values = {};
    for (int i = 0; i < sites.size(); i++) {
      values = values(sites.subList(0, i + 1).stream().map(site -> site.classes).toList());
      if (values.length == 0 || values.length > 2) {
        throw refusal(
            "the %s loss needs two classes, but the label of %s brings more%s. Code the classes alike at every site, or use --loss squares."
                .formatted(
                    Words.lower(loss.name()),
                    called(sites.get(i)),
                    values.length == 0 ? "" : ": " + listed(values)));
      }
    }
    if (values.length < 2) {
      throw Responses.notTwoClasses(loss, values);
    }
    return Arrays.stream(values).mapToObj(Words::written).toList();
  }

  private static List<String> named(List<SiteDescription> sites, SiteDescription example) {
    Set<String> classes = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    for (SiteDescription site : sites) {
      String label = "the label " + Lines.quoted(site.label.name());
      if (site.classes.names().isEmpty()) {
        throw refusal(
            "%s holds numbers at %s, but words such as %s at %s. Code the classes alike at every site."
                .formatted(
                    label,
                    called(site),
                    Lines.quoted(example.classes.names().get(0)),
                    called(example)));
      }
      classes.addAll(site.classes.names());
      if (classes.size() > 2) {
        throw refusal(
            "%s has a third class at %s: there are %s. Spell the two classes alike at every site."
                .formatted(
                    label,
                    called(site),
                    classes.stream().map(Lines::quoted).collect(Collectors.joining(", "))));
      }
    }
    if (classes.size() == 1) {
      throw refusal(
          "every site has only the class "
              + Lines.quoted(example.classes.names().get(0))
              + ". Give rows of both classes, or choose another column with --label.");
    }
    return List.copyOf(classes);
  }

  /** A few whole numbers that recur are as likely to be the codes of classes as quantities. */
  public static void warnOfSeveral(List<Classes> all) {
    double[] values = values(all);
    if (values.length > 2
        && values.length <= Classes.MOST
        && all.stream().anyMatch(Classes::recur)
        && Arrays.stream(values).allMatch(value -> value == Math.rint(value))) {
      LoggerFactory.getLogger(Lines.LOGGER)
          .warn(
              OptionNames.explained(
                  "The labels {} look like {} classes, but are fitted as quantities, by least squares. If they are quantities, say --loss squares; if not, {}."),
              listed(values),
              values.length,
              all.size() > 1 && all.stream().allMatch(own -> own.values().size() <= 2)
                  ? "code the two classes alike at every site"
                  : "fit one class against the rest");
    }
  }

  /** Returns all numeric labels in order, or none if some site has too many to tell. */
  private static double[] values(List<Classes> all) {
    return all.stream().anyMatch(own -> own.values().isEmpty())
        ? new double[0]
        : all.stream()
            .flatMap(own -> own.values().stream())
            .mapToDouble(Double::doubleValue)
            .distinct()
            .sorted()
            .toArray();
  }

  private static String listed(double[] values) {
    return Arrays.stream(values).mapToObj(Words::written).collect(Collectors.joining(", "));
  }
}
