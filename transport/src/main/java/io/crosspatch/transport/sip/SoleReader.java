package io.crosspatch.transport.sip;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * A connection's input, for the first thread that reads it. When JAIN-SIP replaces a connection it may start two
 * readers on the new one, each with a parser, and a message that was split between them would be lost. The second
 * cannot be sent away, since it would close the connection as it went.
 */
final class SoleReader extends FilterInputStream {
    private final AtomicReference<@Nullable Thread> reader = new AtomicReference<>();
    private final CountDownLatch closed;

    SoleReader(InputStream in, CountDownLatch closed) {
        super(in);
        this.closed = closed;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
        reader.compareAndSet(null, Thread.currentThread());
        if (Thread.currentThread().equals(reader.get())) {
            return in.read(buffer, offset, length);
        }
        try {
            closed.await();
            return -1;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException();
        }
    }
}
