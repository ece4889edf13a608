package io.crosspatch.transport.sip;

import io.crosspatch.core.config.Section;
import io.crosspatch.core.config.Setting;

/**
 * What one peer may ask of the gateway.
 *
 * @param requestsPerSecond outside dialogs; {@link Throttle} derives the other rates from it
 * @param dialogs calls and subscriptions, whoever began them
 * @param connections that one of its addresses has made
 * @param messageMs for a TLS handshake and the first message, and for each later message once it has begun
 */
public record SipLimits(int requestsPerSecond, int dialogs, int connections, long messageMs) {
    static final int LARGEST_MESSAGE_OCTETS = 64_000;
    static final int LARGEST_HEAD_OCTETS = 16_000;
    static final String MESSAGE_TOO_LARGE = "a message has more than " + LARGEST_MESSAGE_OCTETS + " octets";
    static final String HEAD_TOO_LARGE = "a message's headers have more than " + LARGEST_HEAD_OCTETS + " octets";

    private static final Setting<Integer> REQUESTS = Setting.integer("requests", 1_000, 1, 100_000);
    private static final Setting<Integer> DIALOGS = Setting.integer("dialogs", 50_000, 1, 1_000_000);
    private static final Setting<Integer> CONNECTIONS = Setting.integer("connections", 128, 2, 10_000);
    private static final Setting<Long> MESSAGE_TIME = Setting.millis("message-time", "32s", "1s", "10min");

    public static final SipLimits USUAL = new SipLimits(
            REQUESTS.exampleValue(), DIALOGS.exampleValue(), CONNECTIONS.exampleValue(), MESSAGE_TIME.exampleValue());

    static SipLimits read(Section system) {
        Section limits = system.section("limits");
        SipLimits read = new SipLimits(
                limits.get(REQUESTS), limits.get(DIALOGS), limits.get(CONNECTIONS), limits.get(MESSAGE_TIME));
        limits.rejectUnknownKeys();
        return read;
    }
}
