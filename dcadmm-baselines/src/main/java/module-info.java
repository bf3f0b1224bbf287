import org.dcadmm.baselines.Providers;
import org.dcadmm.core.method.MethodProvider;

/** Rival methods, which are found by name, and their comparison with the solver. */
module org.dcadmm.baselines {
  requires transitive org.dcadmm.core;
  requires transitive org.dcadmm.problems;
  requires java.management;
  requires static org.jspecify;

  exports org.dcadmm.baselines.compare;

  provides MethodProvider with
      Providers.Cda1,
      Providers.Cda2,
      Providers.ExtraPush,
      Providers.PgExtraPush,
      Providers.PushPull,
      Providers.PushDiging,
      Providers.SubgradientPush,
      Providers.Fdgd,
      Providers.NearDgd,
      Providers.DecentralisedAdmm;
}
