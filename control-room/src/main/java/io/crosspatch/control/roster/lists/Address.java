package io.crosspatch.control.roster.lists;

/**
 * A radio's or a talkgroup's ID, which its system has accepted.
 *
 * @param id as people on that system write it, such as {@code 819}
 * @param canonical as the gateway knows it, such as {@code bee07.ad5.819}
 */
public record Address(String id, String canonical) {}
