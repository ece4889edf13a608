package io.crosspatch.simulator.analog;

import io.crosspatch.analog.wire.UsrpPacket;
import io.crosspatch.simulator.Site;
import io.crosspatch.transport.MalformedException;
import io.crosspatch.transport.rtp.MediaSocket;
import io.crosspatch.transport.rtp.RtpPacket;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** USRP, with talker metadata. */
final class UsrpLink implements Link {
    private final Site site;
    private final Events events;
    private @Nullable MediaSocket socket;
    private int sequence;

    UsrpLink(Site site, Events events) {
        this.site = site;
        this.events = events;
    }

    @Override
    public void begin() {
        if (socket == null) {
            socket = site.openFixed(this::receive);
            sequence = site.firstPacketNumber();
        }
        events.up();
    }

    @Override
    public boolean hasUnkey() {
        return true;
    }

    @Override
    public void key(String talker) {
        if (talker.matches("[0-9]{1,7}")) {
            send(new UsrpPacket.Talker(Integer.parseInt(talker), 0, ""));
        } else if (!talker.equals(RadioChannel.UNNAMED)) {
            send(new UsrpPacket.Talker(0, 0, talker));
        }
    }

    @Override
    public Runnable pack(short[] samples) {
        byte[] datagram = new UsrpPacket.Voice(samples).toBytes(sequence++);
        return () -> sendRaw(datagram);
    }

    @Override
    public void unkey() {
        send(new UsrpPacket.Unkey());
    }

    @Override
    public void press(char key) {
        send(new UsrpPacket.Digits(String.valueOf(key)));
    }

    @Override
    public void sendRaw(byte[] datagram) {
        if (socket != null && site.isRunning()) {
            socket.send(datagram);
        }
    }

    private void send(UsrpPacket packet) {
        sendRaw(packet.toBytes(sequence++));
    }

    private void receive(byte[] datagram) throws MalformedException {
        if (!site.isRunning()) {
            return;
        }
        UsrpPacket packet = UsrpPacket.parse(datagram);
        if (packet instanceof UsrpPacket.Voice voice) {
            // A recording keeps the packet that brought each frame, so this one is dressed as RTP.
            int number = ByteBuffer.wrap(datagram).getInt(4);
            events.audio(new RtpPacket(0, false, number & 0xffff, 0, 0, datagram), voice.samples());
        } else if (packet instanceof UsrpPacket.Talker talker) {
            events.talker(talker);
        } else if (packet instanceof UsrpPacket.Unkey) {
            events.unkeyed();
        }
    }
}
