package io.crosspatch.analog.station;

import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.analog.signal.Signal;
import java.util.List;
import org.junit.jupiter.api.Test;

class AnnouncementsTest {
    @Test
    void beyondAHundredOnlyAnEmergencyWaits() {
        Announcements announcements = new Announcements();
        for (int radio = 1; radio <= 200; radio++) {
            announcements.add(new Announcement(List.of(new Signal.DtmfString("" + radio)), false));
        }
        Signal help = new Signal.DtmfString("911");
        announcements.add(new Announcement(List.of(help), true));

        assertThat(announcements.take()).hasSize(101).endsWith(help);
    }
}
