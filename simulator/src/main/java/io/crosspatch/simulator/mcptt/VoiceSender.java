package io.crosspatch.simulator.mcptt;

import io.crosspatch.core.voice.VoiceFrame;
import io.crosspatch.mcptt.wire.AmrWbPayload;
import io.crosspatch.simulator.Site;
import io.crosspatch.transport.rtp.RtpClock;
import io.crosspatch.transport.rtp.RtpPacket;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** One outgoing RTP stream of a session, which lives through many overs. */
final class VoiceSender {
    private static final int NO_DATA = 15;

    private final Site site;
    private final VoiceFormats formats;
    private final Map<McpttCodec, RtpClock> clocks = new EnumMap<>(McpttCodec.class);
    private boolean sendingSpeech;

    VoiceSender(Site site, VoiceFormats formats) {
        this.site = site;
        this.formats = formats;
    }

    /** Empty when no frame has data, or the codec was not agreed: such a packet is not sent. */
    Optional<RtpPacket> pack(boolean opensOver, int ssrc, McpttCodec codec, List<VoiceFrame> frames) {
        RtpClock clock = clocks.computeIfAbsent(
                codec, unused -> site.newRtpClock(codec.vocoder().sampleRateHz()));
        if (opensOver) {
            clock.catchUp(site.loop().nowMs());
        }
        boolean amrWb = codec == McpttCodec.AMR_WB;
        List<VoiceFrame> sent = frames.stream()
                .dropWhile(frame -> amrWb && AmrWbPayload.storageHeader(frame) >> 3 == NO_DATA)
                .toList();
        boolean afterPause = opensOver || !sendingSpeech || sent.size() < frames.size();
        sendingSpeech = !amrWb || VoiceCheck.isSpeech(frames.get(frames.size() - 1));
        clock.advance((frames.size() - sent.size()) * codec.vocoder().frameMs());
        int timestamp = clock.timestamp();
        clock.advance(sent.size() * codec.vocoder().frameMs());
        if (sent.isEmpty()) {
            return Optional.empty();
        }
        boolean marker = afterPause && (!amrWb || VoiceCheck.isSpeech(sent.get(0)));
        return formats.payloadType(codec)
                .map(type ->
                        new RtpPacket(type, marker, clock.nextSequence(), timestamp, ssrc, formats.pack(codec, sent)));
    }
}
