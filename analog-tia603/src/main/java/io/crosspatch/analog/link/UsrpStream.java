package io.crosspatch.analog.link;

import io.crosspatch.analog.wire.UsrpPacket;
import io.crosspatch.core.time.Scheduler;
import io.crosspatch.transport.MalformedException;
import io.crosspatch.transport.rtp.Resequencer;
import java.util.Arrays;

/**
 * Puts a USRP peer's datagrams in order and drops their duplicates. Nothing obliges a peer to number them, so the
 * numbers count only once its voice has been seen to, and never cost an unkey.
 */
final class UsrpStream {
    /** Numbers this close are of one count. */
    private static final int NEAR = 16;

    private static final int MOST_CONCEALED_PACKETS = 5;
    /** After this much quiet, the count may have begun again. */
    private static final long PAUSE_MS = 200;

    private final Scheduler thread;
    private final Line.Listener listener;
    private final Resequencer<UsrpPacket> resequencer;
    private byte[] lastVoice = new byte[0];
    private boolean counts;
    private boolean inVoice;
    private int newestVoice;
    private long heardMs = Long.MIN_VALUE / 2;

    UsrpStream(Scheduler thread, Line.Listener listener) {
        this.thread = thread;
        this.listener = listener;
        this.resequencer = new Resequencer<>(thread, this::deliver);
    }

    void receive(byte[] datagram) throws MalformedException {
        UsrpPacket packet = UsrpPacket.parse(datagram);
        int number = UsrpPacket.sequenceOf(datagram);
        if (thread.nowMs() - heardMs > PAUSE_MS) {
            resequencer.flush();
        }
        heardMs = thread.nowMs();
        if (packet instanceof UsrpPacket.Voice) {
            receiveVoice(packet, number, datagram);
        } else if (counts && isNear(number) && (number - newestVoice > 0 || packet instanceof UsrpPacket.Digits)) {
            resequencer.accept(number & 0xffff, packet);
        } else {
            if (packet instanceof UsrpPacket.Unkey) {
                resequencer.flush();
            }
            deliver(packet, 0);
        }
    }

    void close() {
        resequencer.close();
    }

    private void receiveVoice(UsrpPacket voice, int number, byte[] datagram) {
        if (lastVoice.length > 0) {
            int step = number - UsrpPacket.sequenceOf(lastVoice);
            counts = step == 0 ? counts && Arrays.equals(datagram, lastVoice) : counts || Math.abs(step) <= NEAR;
        }
        lastVoice = datagram;
        newestVoice = isNear(number) && number - newestVoice < 0 && inVoice ? newestVoice : number;
        if (!counts) {
            resequencer.flush();
        }
        resequencer.accept(number & 0xffff, voice);
    }

    private boolean isNear(int number) {
        return Math.abs((long) number - newestVoice) <= NEAR;
    }

    private void deliver(UsrpPacket packet, int missing) {
        if (packet instanceof UsrpPacket.Voice voice) {
            for (int left = inVoice ? Math.min(missing, MOST_CONCEALED_PACKETS) : 0; left > 0; left--) {
                listener.audio(new short[UsrpPacket.SAMPLES]);
            }
            inVoice = true;
            listener.audio(voice.samples());
        } else if (packet instanceof UsrpPacket.Unkey) {
            inVoice = false;
            listener.unkeyed();
        } else if (packet instanceof UsrpPacket.Talker talker) {
            listener.talker(talker.id() == 0 ? talker.name() : Integer.toString(talker.id()));
        } else if (packet instanceof UsrpPacket.Digits digits) {
            digits.keys().chars().forEach(key -> listener.key((char) key));
        }
    }
}
