package io.crosspatch.control.patches;

import io.crosspatch.core.identity.Owners;
import java.time.Instant;

/**
 * An order that was carried out.
 *
 * @param by the account, or whoever asked by signalling
 * @param owners all those that it had when it was made, who may see it while it is out of service
 */
public record Made<T>(String name, T order, String by, Instant time, Owners owners) {}
