package org.dcadmm.problems.model;

/** How the two sides of a comparison stand to each other. */
enum Relation {
  AT_MOST("<="),
  AT_LEAST(">="),
  EQUAL("==");

  final String symbol;

  Relation(String symbol) {
    this.symbol = symbol;
  }
}
