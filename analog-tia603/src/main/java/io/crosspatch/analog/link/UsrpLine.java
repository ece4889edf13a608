package io.crosspatch.analog.link;

import io.crosspatch.analog.config.LinkSettings;
import io.crosspatch.analog.fleet.UsrpDialect;
import io.crosspatch.analog.wire.UsrpPacket;
import io.crosspatch.core.fault.Status;
import io.crosspatch.transport.NetworkLoop;
import io.crosspatch.transport.rtp.MediaSocket;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** USRP over UDP. Nothing shows whether the peer is there. */
final class UsrpLine implements Line {
    private final Listener listener;
    private final UsrpStream incoming;
    private final MediaSocket socket;
    private int sequence;

    UsrpLine(LinkSettings.Usrp settings, NetworkLoop thread, Listener listener) throws IOException {
        this.listener = listener;
        this.incoming = new UsrpStream(thread, listener);
        this.socket = thread.openFixed(settings.ends(), incoming::receive);
    }

    @Override
    public void start() {
        listener.status(Status.up("listening; USRP gives no sign of life"));
    }

    @Override
    public void key(@Nullable String id, String name) {
        send(new UsrpPacket.Talker(UsrpDialect.numberIn(id), 0, name));
    }

    @Override
    public void send(short[] samples) {
        send(new UsrpPacket.Voice(samples));
    }

    @Override
    public void unkey() {
        send(new UsrpPacket.Unkey());
    }

    @Override
    public void close() {
        incoming.close();
        socket.close();
    }

    private void send(UsrpPacket packet) {
        socket.send(packet.toBytes(sequence++));
    }
}
