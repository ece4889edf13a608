package io.crosspatch.analog.link;

import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.analog.wire.UsrpPacket;
import io.crosspatch.core.fault.Status;
import io.crosspatch.core.testing.SimulatedClock;
import io.crosspatch.transport.MalformedException;
import io.crosspatch.transport.rtp.Resequencer;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** USRP over a network that loses, repeats and reorders, from peers that number their datagrams and that do not. */
class UsrpStreamTest implements Line.Listener {
    private final SimulatedClock clock = new SimulatedClock();
    private final UsrpStream stream = new UsrpStream(clock, this);
    /** A frame is shown by its first sample, which is 0 for the silence that stands in for a lost one. */
    private final List<String> heard = new ArrayList<>();

    @Test
    void anUnkeyThatOvertakesTheLastWordsWaitsForThemAndALateCopyOpensNoOver() throws MalformedException {
        voice(1, 2, 4, 3, 3);
        receive(new UsrpPacket.Unkey(), 6);
        receive(new UsrpPacket.Unkey(), 6);
        voice(5, 5, 4);
        assertThat(heard).containsExactly("1", "2", "3", "4", "5", "unkey");
    }

    @Test
    void aLostFrameKeepsItsPlaceAndARepeatedDigitIsOne() throws MalformedException {
        voice(1, 2, 4);
        clock.advance(Resequencer.WAIT_MS);
        receive(new UsrpPacket.Digits("7"), 5);
        voice(6);
        receive(new UsrpPacket.Digits("7"), 5);
        assertThat(heard).containsExactly("1", "2", "0", "4", "key 7", "6");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 65_536, 0x3fff_ffff})
    void aPeerThatDoesNotCountLosesNothing(int step) throws MalformedException {
        for (int i = 1; i <= 3; i++) {
            receive(frame(i), i * step);
        }
        receive(new UsrpPacket.Unkey(), 4 * step);
        assertThat(heard).containsExactly("1", "2", "3", "unkey");
    }

    @Test
    void norDoesOneThatNumbersOnlyItsVoiceAndEachOverAfresh() throws MalformedException {
        for (int over = 0; over < 2; over++) {
            receive(new UsrpPacket.Talker(7, 0, ""), 0);
            voice(1, 2);
            receive(new UsrpPacket.Unkey(), 0);
            clock.advance(1_000);
        }
        assertThat(heard).containsExactly("talker 7", "1", "2", "unkey", "talker 7", "1", "2", "unkey");
    }

    private void voice(int... numbers) throws MalformedException {
        for (int number : numbers) {
            receive(frame(number), number);
        }
    }

    private static UsrpPacket frame(int firstSample) {
        short[] samples = new short[UsrpPacket.SAMPLES];
        samples[0] = (short) firstSample;
        return new UsrpPacket.Voice(samples);
    }

    private void receive(UsrpPacket packet, int number) throws MalformedException {
        stream.receive(packet.toBytes(number));
    }

    @Override
    public void audio(short[] samples) {
        heard.add(Short.toString(samples[0]));
    }

    @Override
    public void key(char key) {
        heard.add("key " + key);
    }

    @Override
    public void unkeyed() {
        heard.add("unkey");
    }

    @Override
    public void talker(String id) {
        heard.add("talker " + id);
    }

    @Override
    public void status(Status status) {}
}
