package io.crosspatch.control;

import java.util.List;

/** A request was not carried out, and nothing has changed. The message is in the operator's words. */
public final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public enum Kind {
        INVALID,
        NOT_LOGGED_IN,
        FORBIDDEN,
        NOT_FOUND,
        CONFLICT,
        TOO_LARGE,
        THROTTLED,
        UNAVAILABLE
    }

    /**
     * One mistake among several.
     *
     * @param where such as "row 12", "line 4" or a field's name
     */
    public record Mistake(String where, String cause, String fix) {}

    private final Kind kind;
    private final transient List<Mistake> mistakes;

    public Refusal(Kind kind, String message) {
        this(kind, message, List.of());
    }

    public Refusal(Kind kind, String message, List<Mistake> mistakes) {
        super(message);
        this.kind = kind;
        this.mistakes = List.copyOf(mistakes);
    }

    public static Refusal invalid(String message) {
        return new Refusal(Kind.INVALID, message);
    }

    /** Completes "there is no ...". */
    public static Refusal notFound(String what) {
        return new Refusal(Kind.NOT_FOUND, "there is no " + what);
    }

    public Kind kind() {
        return kind;
    }

    public List<Mistake> mistakes() {
        return mistakes;
    }
}
