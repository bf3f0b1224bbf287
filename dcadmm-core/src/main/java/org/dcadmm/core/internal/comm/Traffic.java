package org.dcadmm.core.internal.comm;

/** What has been sent: rounds, messages (one for each link used in a round), and their numbers. */
public record Traffic(long rounds, long messages, long numbers) {}
