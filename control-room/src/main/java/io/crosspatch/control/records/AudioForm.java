package io.crosspatch.control.records;

/** How an over's audio went into the store. */
enum AudioForm {
    NONE(RecordedOver.Audio.NONE, ""),
    CLEAR(RecordedOver.Audio.CLEAR, ""),
    SEALED(RecordedOver.Audio.ENCRYPTED, "it is sealed under the gateway's key"),
    END_TO_END(RecordedOver.Audio.ENCRYPTED, "it is encrypted end to end, and the gateway cannot decipher it"),
    NO_KEY(RecordedOver.Audio.NONE, "it was encrypted on its way, and the records had no key to seal it under"),
    /** Never stored: it is what any of the others becomes when none of the audio is left. */
    GONE(RecordedOver.Audio.NONE, "its audio is no longer kept");

    final RecordedOver.Audio shown;
    final String note;

    AudioForm(RecordedOver.Audio shown, String note) {
        this.shown = shown;
        this.note = note;
    }

    boolean isPlayable() {
        return this == CLEAR || this == SEALED;
    }

    boolean isStored() {
        return shown != RecordedOver.Audio.NONE;
    }
}
