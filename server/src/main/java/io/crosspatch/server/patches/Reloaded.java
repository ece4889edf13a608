package io.crosspatch.server.patches;

import java.util.List;

/**
 * What a reload did, in the operator's words.
 *
 * @param needsRestart what was left as it was
 */
public record Reloaded(List<String> changes, List<String> needsRestart) {}
