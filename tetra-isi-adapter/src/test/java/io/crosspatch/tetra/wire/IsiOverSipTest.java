package io.crosspatch.tetra.wire;

import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.transport.sip.Body;
import io.crosspatch.transport.sip.SipRequest;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Which requests may use the share that a peer's limits keep for emergencies. */
class IsiOverSipTest {
    private static final Subscriber RADIO = Subscriber.of(new Mni(901, 9999).member(7));

    @ParameterizedTest
    @EnumSource(names = {"GROUP_CALL", "INDIVIDUAL_CALL"})
    void aDemandToTalkCallsForHelpOnlyAtEmergencyPriority(Anf call) {
        assertThat(Stream.of(FloorPdu.Demand.values()))
                .filteredOn(
                        demand -> IsiOverSip.holdsEmergency(info(call, new FloorPdu.TxDemand(demand, false, RADIO))))
                .containsExactly(FloorPdu.Demand.EMERGENCY);
    }

    private static SipRequest info(Anf anf, IsiPdu pdu) {
        return SipRequest.of("INFO", "sip:gateway", "sip:swmi", "sip:gateway")
                .with(new Body(
                        IsiOverSip.CONTENT_TYPE,
                        IsiOperation.Invoke.of(1, anf, pdu).toOctets()));
    }
}
