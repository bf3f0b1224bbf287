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
    if (given.profile() == Profile.NEWTON || (given.profile() == Profile.AUTO && isMasked(plan))) {
      obstacle.ifPresent(
          why -> {
            throw refusal(why, plan);
          });
      return new MethodChoice(
          Profile.NEWTON,
          given.profile() == Profile.NEWTON
              ? "It was asked for."
              : "Only Newton steps keep each agent's terms masked.");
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

  /** Returns whether ADMM may go on where Newton steps cannot. Its messages would undo a mask. */
  static boolean mayHandOver(Plan plan) {
    return plan.given().profile() == Profile.AUTO && !isMasked(plan);
  }

  static InvalidInputException refusal(String why, Plan plan) {
    return new InvalidInputException(
        "Newton steps cannot be taken, because "
            + why
            + ". Use the profile admm"
            + (isMasked(plan) ? ", which sends maxima that no mask hides." : " or auto."));
  }

  private static boolean isMasked(Plan plan) {
    return plan.strategy().promises().contains(ConsensusStrategy.Promise.MASKED);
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
