package io.crosspatch.server.demo;

import io.crosspatch.server.demo.Patch.Home;
import io.crosspatch.simulator.analog.RadioChannel;
import io.crosspatch.transcoding.audio.Pcm;
import io.crosspatch.transcoding.quality.Envelope;
import java.util.stream.IntStream;

/** The ID comes once the over has begun, and only a group's home can rename a talker, so that is the gateway. */
final class FromAnalogScript implements Script {
    /** Within the burst, and within what is left of a pause that the gateway has shortened. */
    private static final int BURST_MS = 120;

    private static final double MUTED_DB = 30;

    private final Stage stage;
    private final Side<?> radio;
    private final Side<?> phone;

    FromAnalogScript(Stage stage) {
        Patch<RadioChannel> patch = stage.patch(Home.GATEWAY, stage.systems.analog(), Home.PEER);
        this.stage = stage;
        this.radio = patch.radio(Person.BRUSH);
        this.phone = patch.phone(Person.DISPATCH);
    }

    @Override
    public void play() {
        Crossing over = new Crossing(stage, radio, phone, stage.speech).play();
        long sentDb = loudestDb(radio.decode(stage.speech, over.sent()));
        long heardDb = loudestDb(over.audio());
        stage.narrator.check(
                heardDb < sentDb - MUTED_DB,
                "The burst is muted",
                "it was sent at " + sentDb + " dB, and heard at " + heardDb + " dB");
        over.checkDelay();
        stage.narrator.say("Of that, " + Town.MUTE_DELAY_MS + " ms is the station's mute-delay.");
    }

    private static long loudestDb(Pcm over) {
        Envelope start = new Envelope(Speech.slice(over, 0, BURST_MS));
        return Math.round(IntStream.rangeClosed(0, start.steps())
                .mapToDouble(start::levelDb)
                .max()
                .orElseThrow());
    }
}
