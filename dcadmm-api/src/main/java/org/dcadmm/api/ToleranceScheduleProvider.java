package org.dcadmm.api;

/** Makes a {@link ToleranceSchedule} available by name. */
public interface ToleranceScheduleProvider extends Provider<ToleranceSchedule> {}
