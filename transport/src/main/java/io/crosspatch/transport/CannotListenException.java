package io.crosspatch.transport;

import java.io.IOException;
import java.net.InetSocketAddress;

/** A port that the configuration names could not be opened. */
public final class CannotListenException extends IOException {
    private static final long serialVersionUID = 1L;

    private final InetSocketAddress address;

    CannotListenException(InetSocketAddress address, IOException cause) {
        super(cause.getMessage(), cause);
        this.address = address;
    }

    public InetSocketAddress address() {
        return address;
    }
}
