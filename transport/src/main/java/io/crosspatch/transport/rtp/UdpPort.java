package io.crosspatch.transport.rtp;

import io.netty.channel.nio.NioEventLoop;
import io.netty.channel.nio.NioTask;
import io.netty.util.concurrent.FastThreadLocal;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.UnsupportedAddressTypeException;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A UDP socket on an event loop's selector. It has no channel pipeline, whose buffers and promises would cost as much as
 * the kernel's own work on a voice packet. A datagram that cannot be sent at once is a lost one, which peers allow for.
 */
final class UdpPort implements NioTask<DatagramChannel> {
    private static final Logger LOG = LoggerFactory.getLogger(UdpPort.class);

    /** The rest of a longer datagram is not read. */
    private static final int MOST_OCTETS = 2_048;
    /** So that a flood on one port leaves the others their turn. */
    private static final int MOST_AT_A_TURN = 16;

    private static final FastThreadLocal<ByteBuffer> BUFFER = new FastThreadLocal<>() {
        @Override
        protected ByteBuffer initialValue() {
            return ByteBuffer.allocateDirect(MOST_OCTETS);
        }
    };

    final InetSocketAddress address;

    private final DatagramChannel channel;
    private final NioEventLoop loop;
    private final Runnable onClose;
    private final AtomicBoolean closed = new AtomicBoolean();
    private BiConsumer<InetSocketAddress, byte[]> reader = (sender, datagram) -> {};

    /** It takes the bound channel over. */
    UdpPort(DatagramChannel channel, NioEventLoop loop, Runnable onClose) throws IOException {
        this.channel = channel;
        this.loop = loop;
        this.onClose = onClose;
        this.address = (InetSocketAddress) channel.getLocalAddress();
        channel.configureBlocking(false);
    }

    /** The reader runs on the loop, and must not throw. The port closes with the loop, if not before. */
    void listen(BiConsumer<InetSocketAddress, byte[]> each) {
        reader = each;
        onLoop(() -> {
            if (channel.isOpen()) {
                loop.register(channel, SelectionKey.OP_READ, this);
            }
        });
    }

    void read(int most) {
        ByteBuffer buffer = BUFFER.get();
        try {
            for (int i = 0; i < most && !closed.get(); i++) {
                if (!(channel.receive(buffer.clear()) instanceof InetSocketAddress sender)) {
                    return;
                }
                byte[] datagram = new byte[buffer.position()];
                buffer.get(0, datagram);
                reader.accept(sender, datagram);
            }
        } catch (IOException e) {
            LOG.debug("A datagram could not be read at {}", address, e);
        }
    }

    void send(byte[] datagram, InetSocketAddress to) {
        try {
            channel.send(
                    datagram.length > MOST_OCTETS
                            ? ByteBuffer.wrap(datagram)
                            : BUFFER.get().clear().put(datagram).flip(),
                    to);
        } catch (IOException | UnsupportedAddressTypeException e) {
            LOG.debug("A datagram could not be sent to {}", to, e);
        }
    }

    /** Only the selector frees the port, so it is closed on the loop, which then looks for input at once. */
    void close() {
        onLoop(this::closeNow);
    }

    @Override
    public void channelReady(DatagramChannel ready, SelectionKey key) {
        read(MOST_AT_A_TURN);
    }

    @Override
    public void channelUnregistered(DatagramChannel unregistered, @Nullable Throwable cause) {
        if (cause != null) {
            LOG.error("Media port {} has failed", address, cause);
        }
        closeNow();
    }

    private void closeNow() {
        if (!closed.getAndSet(true)) {
            try {
                channel.close();
            } catch (IOException e) {
                LOG.debug("{} did not close", address, e);
            }
            onClose.run();
        }
    }

    private void onLoop(Runnable task) {
        if (loop.inEventLoop() && !loop.isShutdown()) {
            task.run();
            return;
        }
        try {
            loop.execute(task);
        } catch (RejectedExecutionException stopped) {
            closeNow();
        }
    }
}
