import org.dcadmm.baselines.Providers;
import org.dcadmm.core.method.MethodProvider;

/** Rival methods, which are found by name and so export nothing. */
module org.dcadmm.baselines {
  requires transitive org.dcadmm.core;
  requires static org.jspecify;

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
