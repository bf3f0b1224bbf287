package org.dcadmm.problems.model;

import static org.assertj.core.api.Assertions.assertThat;

import org.dcadmm.core.Network;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Result;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Solver;
import org.dcadmm.core.Status;

/** Solves models on a ring. */
final class Solving {
  private Solving() {}

  static Result run(Model model, Profile profile) {
    Settings settings = Settings.defaults().withProfile(profile).withThreads(1);
    return Solver.with(settings).solve(model.problem(), Network.ring(model.agents().size()));
  }

  static Result solved(Model model, Profile profile, String what) {
    Result result = run(model, profile);
    assertThat(result.status()).as("%s: %s", what, result.message()).isEqualTo(Status.SOLVED);
    return result;
  }

  static Result solved(Model model) {
    return solved(model, Profile.AUTO, "the model");
  }
}
