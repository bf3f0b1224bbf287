package org.dcadmm.examples;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.Locale;
import java.util.regex.Pattern;

/** What a program wrote to standard output. */
record Printed(String text) {
  private static final Pattern DECIMAL = Pattern.compile("-?\\d+\\.\\d+");

  static Printed by(Runnable program) {
    PrintStream console = System.out;
    Locale locale = Locale.getDefault(Locale.Category.FORMAT);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    System.setOut(new PrintStream(bytes, true, UTF_8));
    Locale.setDefault(Locale.Category.FORMAT, Locale.ROOT);
    try {
      program.run();
    } finally {
      System.setOut(console);
      Locale.setDefault(Locale.Category.FORMAT, locale);
    }
    return new Printed(bytes.toString(UTF_8));
  }

  /** Returns the numbers that have a decimal point, in order. */
  double[] decimals() {
    return DECIMAL
        .matcher(text)
        .results()
        .mapToDouble(match -> Double.parseDouble(match.group()))
        .toArray();
  }
}
