package org.dcadmm.core.internal.runtime;

import java.util.Optional;
import java.util.Set;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.core.Metric;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Settings;

/**
 * Which method a run begins with, and why.
 *
 * @param reason a sentence
 */
record MethodChoice(Profile method, String reason) {

  /** Chooses, and refuses a profile that cannot take the problem. */
  static MethodChoice of(Plan plan, Survey survey, Optional<Profile> resumed) {
    Settings given = plan.given();
    Set<ConsensusStrategy.Promise> promises = plan.strategy().promises();
    Optional<String> obstacle =
        promises.contains(ConsensusStrategy.Promise.EXACT)
            ? survey.obstacle()
            : Optional.of("the strategy '" + plan.strategy().name() + "' does not give exact sums");
    if (given.profile() == Profile.NEWTON) {
      obstacle.ifPresent(
          why -> {
            throw refusal(why);
          });
      return new MethodChoice(Profile.NEWTON, "It was asked for.");
    } else if (given.profile() != Profile.AUTO) {
      return new MethodChoice(given.profile(), "It was asked for.");
    } else if (resumed.equals(Optional.of(Profile.ADMM))) {
      return new MethodChoice(Profile.ADMM, "It wrote the checkpoint.");
    }
    return obstacle
        .or(() -> settingForAdmm(given))
        .or(
            () ->
                Optional.of("an objective offers no Hessian")
                    .filter(unused -> survey.has(Survey.Trait.NO_HESSIAN)))
        .map(why -> new MethodChoice(Profile.ADMM, "ADMM runs because " + why + "."))
        .orElse(
            new MethodChoice(
                Profile.NEWTON,
                survey.isFit()
                    ? "Proximal Newton runs because the problem is a smooth fit."
                    : "An interior-point method runs because every term and set has a form that it takes."));
  }

  /** Returns whether ADMM may go on where Newton steps cannot. */
  static boolean mayHandOver(Plan plan) {
    return plan.given().profile() == Profile.AUTO;
  }

  static InvalidInputException refusal(String why) {
    return new InvalidInputException(
        "Newton steps cannot be taken, because " + why + ". Use the profile admm or auto.");
  }

  private static Optional<String> settingForAdmm(Settings given) {
    String setting =
        given.gamma().isPresent()
            ? "a penalty gamma"
            : given.schedule().isPresent()
                ? "a schedule"
                : given.metric() != Metric.AUTO
                    ? "a metric"
                    : given.tolerance() == 0 ? "a tolerance of 0" : "";
    return setting.isEmpty()
        ? Optional.empty()
        : Optional.of(setting + " was given, which only ADMM uses");
  }
}
