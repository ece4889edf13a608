package io.crosspatch.control.roster.lists;

/** Hears how far an import has come. */
@FunctionalInterface
public interface Progress {
    Progress NONE = step -> {};

    int ROWS_A_STEP = 5_000;

    /** The stage is {@code reading}, {@code checking} or {@code storing}. */
    record Step(String stage, int done, int total) {}

    void reached(Step step);

    /** Call for every row; few of the calls are passed on. */
    default void count(String stage, int done, int total) {
        if (done % ROWS_A_STEP == 0 || done == total) {
            reached(new Step(stage, done, total));
        }
    }
}
