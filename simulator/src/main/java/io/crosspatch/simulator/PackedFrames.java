package io.crosspatch.simulator;

import io.crosspatch.core.voice.VoiceFrame;
import io.crosspatch.transport.rtp.RtpPacket;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Heard frames in one array. As objects, those of hundreds of overs would have the collector stop the simulators for
 * longer than the delays that they measure. Only the first packet is kept, and stands for all.
 */
final class PackedFrames {
    private static final int HEADER_OCTETS = 13;
    private static final List<VoiceFrame.Kind> KINDS = List.of(VoiceFrame.Kind.values());

    private ByteBuffer packed = ByteBuffer.allocate(0);
    private @Nullable RtpPacket firstPacket;

    void add(HeardOver.Frame frame) {
        firstPacket = firstPacket == null ? frame.packet() : firstPacket;
        VoiceFrame voice = frame.voice();
        int needed = HEADER_OCTETS + voice.bytes().length;
        if (packed.remaining() < needed) {
            packed = ByteBuffer.allocate(packed.capacity() + 160 * needed).put(packed.flip());
        }
        packed.putLong(frame.arrivalNs())
                .put((byte) frame.indexInPacket())
                .put((byte) KINDS.indexOf(voice.kind()))
                .put((byte) voice.mode())
                .putShort((short) voice.bytes().length)
                .put(voice.bytes());
    }

    List<HeardOver.Frame> unpack() {
        List<HeardOver.Frame> frames = new ArrayList<>();
        ByteBuffer in = packed.duplicate().flip();
        while (firstPacket != null && in.hasRemaining()) {
            long arrivalNs = in.getLong();
            int index = in.get();
            VoiceFrame.Kind kind = KINDS.get(in.get());
            int mode = in.get();
            byte[] octets = new byte[in.getShort()];
            in.get(octets);
            frames.add(new HeardOver.Frame(new VoiceFrame(kind, mode, octets), arrivalNs, firstPacket, index));
        }
        return frames;
    }
}
