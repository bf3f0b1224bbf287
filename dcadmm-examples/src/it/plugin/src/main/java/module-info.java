/** Needed only on the module path. The class path reads META-INF/services instead. */
module com.example.plugin {
  requires transitive org.dcadmm.api;

  exports com.example.plugin;

  provides org.dcadmm.api.ObjectiveProvider with
      com.example.plugin.LogCoshProvider;
  provides org.dcadmm.api.ConstraintSetProvider with
      com.example.plugin.AscendingProvider;
  provides org.dcadmm.api.ConsensusStrategyProvider with
      com.example.plugin.MinMaxProvider,
      com.example.plugin.Bytewise;
  provides org.dcadmm.api.ToleranceScheduleProvider with
      com.example.plugin.HalvingProvider;
}
