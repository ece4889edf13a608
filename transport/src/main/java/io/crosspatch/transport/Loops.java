package io.crosspatch.transport;

import io.netty.channel.SelectStrategy;
import io.netty.channel.nio.NioEventLoop;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.nio.channels.spi.SelectorProvider;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** The threads that carry calls. */
public final class Loops implements AutoCloseable {
    private static final long TICK_NS = TimeUnit.MILLISECONDS.toNanos(1);
    private static final long STOP_LIMIT_MS = 1_000;

    private final NioEventLoopGroup group;

    private Loops(NioEventLoopGroup group) {
        this.group = group;
    }

    /** Each wakes for every packet and task. */
    public static Loops prompt(int threads) {
        return new Loops(new NioEventLoopGroup(threads, threads()));
    }

    /** One thread that wakes each millisecond and for nothing else, which under a heavy load costs far less. */
    public static Loops ticking() {
        SelectStrategy atEachTick = (readySockets, hasTasks) -> {
            if (!hasTasks) {
                LockSupport.parkNanos(TICK_NS - Math.floorMod(System.nanoTime(), TICK_NS));
            }
            return readySockets.get();
        };
        return new Loops(new NioEventLoopGroup(1, threads(), SelectorProvider.provider(), () -> atEachTick));
    }

    NioEventLoop next() {
        return (NioEventLoop) group.next();
    }

    /** Also closes every socket that is still on them. */
    @Override
    public void close() {
        group.shutdownGracefully(0, STOP_LIMIT_MS, TimeUnit.MILLISECONDS).awaitUninterruptibly();
    }

    private static ThreadFactory threads() {
        return new DefaultThreadFactory("patch", true, Thread.MAX_PRIORITY);
    }
}
