package io.crosspatch.control.roster.lists;

/** An ID cannot be used. A file may have thousands, so this has no stack trace. */
public final class BadId extends Exception {
    private static final long serialVersionUID = 1L;

    private final String fault;
    private final String fix;

    public BadId(String fault, String fix) {
        super(fault + "; " + fix, null, false, false);
        this.fault = fault;
        this.fix = fix;
    }

    public String fault() {
        return fault;
    }

    public String fix() {
        return fix;
    }
}
