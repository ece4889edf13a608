package io.crosspatch.core.call;

/**
 * A notice as it leaves its patch's thread.
 *
 * @param call counts the patch's calls from 1; 0 between calls
 * @param epochMs when it happened, by the wall clock
 */
public record Logged(PatchLabel patch, long call, long epochMs, Notice notice) {}
