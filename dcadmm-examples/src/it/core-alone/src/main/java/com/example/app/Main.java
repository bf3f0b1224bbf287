package com.example.app;

import org.dcadmm.core.Agent;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Solver;

/** Tries to solve with no consensus strategy installed. */
public final class Main {
  public static void main(String[] args) {
    Solver.create().solve(Problem.of(1, Agent.named("a"), Agent.named("b")), Network.ring(2));
  }
}
