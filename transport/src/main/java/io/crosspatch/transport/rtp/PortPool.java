package io.crosspatch.transport.rtp;

import io.crosspatch.transport.Dscp;
import io.netty.channel.nio.NioEventLoop;
import java.io.IOException;
import java.net.BindException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.channels.DatagramChannel;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * The even ports of a range (RFC 3550 clause 11), taken in turn so that a call's stray packets do not land in the
 * next. The kernel knows which are busy, so there is no list to leak.
 */
public final class PortPool {
    private static final int MOST_TRIES = 500;

    private final int first;
    private final int count;
    private final AtomicInteger turn = new AtomicInteger();
    private final AtomicInteger inUse = new AtomicInteger();

    public PortPool(int lowest, int highest) {
        this.first = lowest + lowest % 2;
        this.count = (highest - first) / 2 + 1;
    }

    /** How many of its ports are open. */
    public int inUse() {
        return inUse.get();
    }

    UdpPort bind(InetAddress local, Dscp mark, NioEventLoop loop) throws IOException {
        DatagramChannel channel = DatagramChannel.open(
                        local instanceof Inet6Address ? StandardProtocolFamily.INET6 : StandardProtocolFamily.INET)
                .setOption(StandardSocketOptions.IP_TOS, mark.octet());
        // Bounded, since this runs on a patch's thread. The next call goes on from where this one stopped.
        for (int tried = 0; tried < Math.min(count, MOST_TRIES); tried++) {
            if (tryBind(channel, new InetSocketAddress(local, first + 2 * turn.getAndUpdate(n -> (n + 1) % count)))) {
                inUse.incrementAndGet();
                return new UdpPort(channel, loop, inUse::decrementAndGet);
            }
        }
        channel.close();
        throw new IOException("no media port is free; widen 'media-ports'");
    }

    private static boolean tryBind(DatagramChannel channel, InetSocketAddress address) throws IOException {
        try {
            channel.bind(address);
            return true;
        } catch (BindException e) {
            return false;
        }
    }
}
