package io.crosspatch.transcoding.path;

import io.crosspatch.core.voice.VoiceFrame;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * A talker's own frames, in pieces that can each be read alone. A frame is its time of arrival in milliseconds since
 * the over's first (4 octets), a letter for its kind (1), its mode (1), its length (2) and its octets. The records keep
 * tapes for months, so this layout must stay readable.
 */
public final class Tape {
    /** A crash costs a recording no more than this many frames: five seconds, at 20 ms each. */
    private static final int PIECE_FRAMES = 250;

    private static final int HEADER_OCTETS = 8;
    private static final int FIRST_OCTETS = 4_096;

    public record Frame(long arrivedMs, VoiceFrame voice) {}

    private ByteBuffer piece = ByteBuffer.allocate(0);
    private int frames;

    /** Throws {@link IllegalArgumentException} if it is no tape. */
    public static List<Frame> read(byte[] piece) {
        List<Frame> frames = new ArrayList<>();
        try {
            for (ByteBuffer in = ByteBuffer.wrap(piece); in.hasRemaining(); ) {
                long arrivedMs = Integer.toUnsignedLong(in.getInt());
                VoiceFrame.Kind kind = kindOf(in.get());
                int mode = in.get();
                byte[] octets = new byte[Short.toUnsignedInt(in.getShort())];
                in.get(octets);
                frames.add(new Frame(arrivedMs, new VoiceFrame(kind, mode, octets)));
            }
        } catch (BufferUnderflowException e) {
            throw new IllegalArgumentException("it ends inside a frame", e);
        }
        return frames;
    }

    /** Allocates only while the first piece is growing. */
    public void add(VoiceFrame frame, long arrivedMs) {
        int needed = HEADER_OCTETS + frame.bytes().length;
        if (piece.remaining() < needed) {
            piece = ByteBuffer.allocate(Math.max(FIRST_OCTETS, 2 * piece.capacity() + needed))
                    .put(piece.flip());
        }
        piece.putInt((int) arrivedMs)
                .put(letterOf(frame.kind()))
                .put((byte) frame.mode())
                .putShort((short) frame.bytes().length)
                .put(frame.bytes());
        frames++;
    }

    /** The piece so far. What is added next begins another. */
    public byte[] take() {
        byte[] taken = new byte[piece.position()];
        piece.flip().get(taken).clear();
        frames = 0;
        return taken;
    }

    boolean isEmpty() {
        return frames == 0;
    }

    boolean isFull() {
        return frames >= PIECE_FRAMES;
    }

    private static byte letterOf(VoiceFrame.Kind kind) {
        return switch (kind) {
            case SPEECH -> 'S';
            case PAUSE -> 'P';
            case LOST -> 'L';
            case SEALED -> 'E';
        };
    }

    private static VoiceFrame.Kind kindOf(byte letter) {
        return switch (letter) {
            case 'S' -> VoiceFrame.Kind.SPEECH;
            case 'P' -> VoiceFrame.Kind.PAUSE;
            case 'L' -> VoiceFrame.Kind.LOST;
            case 'E' -> VoiceFrame.Kind.SEALED;
            default -> throw new IllegalArgumentException("it has a frame of no known kind");
        };
    }
}
