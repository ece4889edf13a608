package io.crosspatch.server.bench;

import io.crosspatch.core.voice.Codec;
import io.crosspatch.core.voice.VoiceFormat;
import io.crosspatch.mcptt.wire.AmrWbParameters;
import java.util.Locale;

/** A technology, as the load uses it. */
public enum Kind {
    MCPTT(new VoiceFormat(Codec.AMR_WB, AmrWbParameters.ALL_MODES, false), 1, 0.94),
    P25(VoiceFormat.IMBE, 1, 0),
    TETRA(VoiceFormat.TETRA, 2, 0),
    ANALOG(VoiceFormat.LINEAR, 1, 0);

    @SuppressWarnings("ImmutableEnumChecker") // A record of primitives.
    final VoiceFormat format;

    final int framesPerPacket;
    /** By how much its decoder alone delays the sound. */
    final double decoderMs;

    Kind(VoiceFormat format, int framesPerPacket, double decoderMs) {
        this.format = format;
        this.framesPerPacket = framesPerPacket;
        this.decoderMs = decoderMs;
    }

    Codec codec() {
        return format.codec();
    }

    int packetMs() {
        return framesPerPacket * codec().frameMs();
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
