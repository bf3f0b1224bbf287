package org.dcadmm.problems.internal.table;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dcadmm.problems.internal.text.Words;

/** Reads dates, with or without a time, as days since 1970-01-01. */
final class Dates {
  private static final String MONTH =
      "(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?"
          + "|sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)\\.?";
  private static final String TIME =
      "(?:(?:T|,? +)(?<hour>\\d\\d?):(?<minute>\\d\\d)(?::(?<second>\\d\\d(?:\\.\\d{1,9})?))? ?(?<half>[ap]m)? ?(?<zone>Z|UTC|GMT|[+-]\\d\\d(?::?\\d\\d)?)?)?";
  private static final Pattern DAY_OR_MONTH_FIRST =
      pattern("(?<day>\\d\\d?)(?<mark>[-/.])(?<month>\\d\\d?)\\k<mark>(?<year>\\d{4})" + TIME);
  private static final List<Pattern> UNMISTAKABLE =
      List.of(
          pattern("(?<year>\\d{4})(?<mark>[-/.])(?<month>\\d\\d?)\\k<mark>(?<day>\\d\\d?)" + TIME),
          pattern(
              "(?<day>\\d\\d?)\\.?[- /]?(?<month>" + MONTH + ")[- /,]{0,2}(?<year>\\d{4})" + TIME),
          pattern(
              "(?<month>"
                  + MONTH
                  + ")[- ](?<day>\\d\\d?)(?:st|nd|rd|th)?[-, ]{1,2}(?<year>\\d{4})"
                  + TIME));

  /** What is about time, whether or not it names a day: 3/1/22, 2022-01, Jan-22, 10:30. */
  private static final Pattern RESEMBLANCE =
      pattern(
          "\\d{1,4}([-/.]) ?\\d\\d?\\1 ?\\d{2,4}(?:[T, ].*)?|\\d{4}([-/.])\\d\\d?\\2\\d\\d?(?:[T, ].*)?"
              + "|(?:19|20)\\d\\d[-/](?:0[1-9]|1[0-2])|(?:0?[1-9]|1[0-2])/(?:19|20)\\d\\d"
              + "|\\d\\d?:\\d\\d(?::[\\d.]+)? ?(?:[ap]m)?"
              + "|(?:\\p{L}+,? )?(?:\\d\\d?\\.?[- /]?"
              + MONTH
              + "(?:[- /,]*\\d.*)?|"
              + MONTH
              + "[- /]\\d.*)"
              + "|\\d\\d?\\.? \\p{L}+\\.? (?:19|20)\\d\\d");

  /** Without the seconds, 10:30 could be hours or minutes. */
  private static final Pattern DURATION =
      pattern(
          "(?:(?<days>-?\\d{1,9}) days?,? )?(?<sign>[-+]?)(?<hours>\\d{1,9}):(?<minutes>[0-5]\\d):(?<seconds>[0-5]\\d(?:[.,]\\d{1,9})?)");

  private static final int LONGEST = 50;

  private Dates() {}

  private static Pattern pattern(String regex) {
    return Pattern.compile(regex, Pattern.CASE_INSENSITIVE);
  }

  static boolean resembles(String text) {
    return text.length() <= LONGEST
        && (RESEMBLANCE.matcher(text).matches() || DURATION.matcher(text).matches());
  }

  /** Returns a length of time such as 27:30:00 or 1 days 03:30:00 in days, or NaN. */
  static double duration(String text) {
    Matcher parts = DURATION.matcher(text);
    if (!parts.matches()) {
      return Double.NaN;
    }
    double seconds =
        3600 * Double.parseDouble(parts.group("hours"))
            + 60 * Double.parseDouble(parts.group("minutes"))
            + Double.parseDouble(parts.group("seconds").replace(',', '.'));
    String days = parts.group("days");
    return (days == null ? 0 : Double.parseDouble(days))
        + (parts.group("sign").equals("-") ? -seconds : seconds) / 86_400;
  }

  /** Returns whether the date is one like 01/02/2024, whose meaning depends on the country. */
  static boolean needsOrder(String text) {
    return DAY_OR_MONTH_FIRST.matcher(text).matches();
  }

  /** Returns whether a date shows that the day comes first, or that the month does. */
  static Optional<Boolean> showsDayFirst(String text) {
    Matcher date = DAY_OR_MONTH_FIRST.matcher(text);
    if (!date.matches()) {
      return Optional.empty();
    }
    boolean monthFirst = Integer.parseInt(date.group("month")) > 12;
    return monthFirst || Integer.parseInt(date.group("day")) > 12
        ? Optional.of(!monthFirst)
        : Optional.empty();
  }

  /** Returns the days, or NaN. A time without a zone is taken as UTC. */
  static double days(String text, boolean dayFirst) {
    for (Pattern form : UNMISTAKABLE) {
      Matcher date = form.matcher(text);
      if (date.matches()) {
        return days(date, "day", "month");
      }
    }
    Matcher date = DAY_OR_MONTH_FIRST.matcher(text);
    if (!date.matches()) {
      return Double.NaN;
    }
    return dayFirst ? days(date, "day", "month") : days(date, "month", "day");
  }

  private static double days(Matcher date, String day, String month) {
    try {
      long days =
          LocalDate.of(
                  Integer.parseInt(date.group("year")),
                  month(date.group(month)),
                  Integer.parseInt(date.group(day)))
              .toEpochDay();
      return date.group("hour") == null ? (double) days : days + seconds(date) / 86_400;
    } catch (DateTimeException noSuchDay) {
      return Double.NaN;
    }
  }

  private static int month(String written) {
    if (Character.isDigit(written.charAt(0))) {
      return Integer.parseInt(written);
    }
    String start = Words.upper(written.replace(".", ""));
    return Arrays.stream(Month.values())
        .filter(month -> month.name().startsWith(start))
        .mapToInt(Month::getValue)
        .findFirst()
        .orElse(0);
  }

  private static double seconds(Matcher date) {
    int hour = Integer.parseInt(date.group("hour"));
    String half = date.group("half");
    String second = date.group("second");
    String zone = date.group("zone");
    hour = half == null ? hour : hour % 12 + (half.equalsIgnoreCase("pm") ? 12 : 0);
    return LocalTime.of(hour, Integer.parseInt(date.group("minute"))).toSecondOfDay()
        + (second == null ? 0 : Double.parseDouble(second))
        - (zone == null || Character.isLetter(zone.charAt(0))
            ? 0
            : ZoneOffset.of(zone).getTotalSeconds());
  }
}
