package io.crosspatch.core.regroup;

/** A regroup was not made or not ended, and nothing has changed. The message is in the operator's words. */
public final class RegroupException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public enum Reason {
        NOT_PERMITTED,
        NAME_IN_USE,
        /** No such regroup, group or user. */
        UNKNOWN,
        /** It would nest, or could make a loop. */
        ALREADY_REGROUPED,
        /** Its parts differ in encryption, or are too few, or there is no room for it. */
        UNSUITABLE,
        /** The gateway met an internal error. */
        FAILED
    }

    private final Reason reason;

    public RegroupException(Reason reason, String message) {
        super(message);
        this.reason = reason;
    }

    public Reason reason() {
        return reason;
    }
}
