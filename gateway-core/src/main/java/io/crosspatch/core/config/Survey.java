package io.crosspatch.core.config;

/** Is told what a reader asks of one section. The file's schema is derived from that, and so cannot drift from it. */
public interface Survey {
    Survey NONE = new Survey() {};

    enum Use {
        REQUIRED,
        /** The setting's example is its default. */
        DEFAULTED,
        OPTIONAL,
        LIST
    }

    enum Nesting {
        ONE,
        /** Sections under names that the user chose. */
        NAMED,
        LISTED
    }

    default void value(Setting<?> setting, Use use) {}

    /** The reader asks only whether the key is there. */
    default void presence(String key) {}

    /** Returns the survey for the section, or for each of the sections, under that key. */
    default Survey within(String key, Nesting nesting) {
        return this;
    }
}
