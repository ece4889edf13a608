package io.crosspatch.control.records;

import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.agency.Role;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.transport.capture.KeptPacket;
import java.time.Instant;
import java.util.List;

/**
 * One call's packets, oldest first, each with its system. Every SIP packet is one whole message.
 *
 * @param since those before it only set up sessions that the call found open, and its media cannot be read without them
 * @param complete whether none has been forgotten or held back
 */
public record CallTraffic(
        List<KeptPacket> packets, Instant since, boolean complete, List<RecordedOver> overs, boolean hasLosingAudio) {
    /** A capture must be no way round the rules for recordings. */
    public boolean givesVoiceTo(Caller caller, Owners owners, RecordSettings settings) {
        boolean recorded = !overs.isEmpty()
                && overs.stream().allMatch(over -> settings.audio().isKeptOf(over.patch(), over.patchKind()));
        return (recorded || caller.may(Role.ADMINISTRATOR, owners)) && (!hasLosingAudio || caller.hearsLosingAudio());
    }
}
