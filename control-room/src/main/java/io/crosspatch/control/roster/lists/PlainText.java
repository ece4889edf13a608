package io.crosspatch.control.roster.lists;

import io.crosspatch.control.Refusal;

/** Finds the encoding of any text file that a user has saved, as that of a list is found. */
public final class PlainText {
    private PlainText() {}

    /** The message is the cause. */
    public static final class UnreadableException extends Exception {
        private static final long serialVersionUID = 1L;

        private final int line;

        UnreadableException(int line, String cause) {
            super(cause);
            this.line = line;
        }

        /** From 1, or 0 for the whole file. */
        public int line() {
            return line;
        }
    }

    public static String decode(byte[] file) throws UnreadableException {
        try {
            return Text.decode(file, null, new Findings()).content();
        } catch (Refusal refusal) {
            throw refusal.mistakes().stream()
                    .findFirst()
                    .map(mistake -> new UnreadableException(
                            Integer.parseInt(mistake.where().replaceAll("\\D", "")), mistake.cause()))
                    .orElseGet(() -> new UnreadableException(0, "the file is a document or an archive, not text"));
        }
    }
}
