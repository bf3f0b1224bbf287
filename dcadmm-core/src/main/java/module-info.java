/** DC-DistADMM: problems, networks, the solver and the in-process engine. */
@SuppressWarnings({"module", "requires-automatic"})
module org.dcadmm.core {
  requires transitive org.dcadmm.api;
  requires transitive org.jgrapht.core;
  requires ejml.core;
  requires ejml.ddense;
  requires org.slf4j;
  requires static jdk.incubator.vector;
  requires static org.jspecify;

  exports org.dcadmm.core;
  exports org.dcadmm.core.method;
  exports org.dcadmm.core.internal.kernel to
      org.dcadmm.problems;
  exports org.dcadmm.core.internal.runtime to
      org.dcadmm.cluster;
  exports org.dcadmm.core.internal.comm to
      org.dcadmm.cluster;
  exports org.dcadmm.core.internal.checkpoint to
      org.dcadmm.cluster,
      org.dcadmm.io;
  exports org.dcadmm.core.internal.state to
      org.dcadmm.io;
  exports org.dcadmm.core.internal.theory to
      org.dcadmm.cluster;
  exports org.dcadmm.core.internal.model to
      org.dcadmm.cluster,
      org.dcadmm.io;
  exports org.dcadmm.core.internal.linalg to
      org.dcadmm.cluster;

  uses org.dcadmm.api.ConsensusStrategyProvider;
  uses org.dcadmm.api.ConstraintSetProvider;
  uses org.dcadmm.api.ObjectiveProvider;
  uses org.dcadmm.api.ToleranceScheduleProvider;
  uses org.dcadmm.core.method.MethodProvider;

  provides org.dcadmm.api.ToleranceScheduleProvider with
      org.dcadmm.core.internal.schedule.ScheduleProviders.Constant,
      org.dcadmm.core.internal.schedule.ScheduleProviders.Polynomial,
      org.dcadmm.core.internal.schedule.ScheduleProviders.Geometric,
      org.dcadmm.core.internal.schedule.ScheduleProviders.Factorial;
}
