package io.crosspatch.server.contract;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;

class AlarmsIT extends PackagedTest {
    @Test
    void aSoundGatewayHasNoAlarm() throws IOException {
        patch(new Way(true, Home.PEER, Home.PEER));
        startAll();
        phone.isHeardBy(radio);

        assertThat(gateway.api().get("/alarms").json().path("items")).isEmpty();
        gateway.anonymous().get("/alarms").problem(401);
    }
}
