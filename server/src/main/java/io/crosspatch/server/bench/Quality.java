package io.crosspatch.server.bench;

import io.crosspatch.transcoding.audio.Pcm;
import io.crosspatch.transcoding.audio.Wav;
import io.crosspatch.transcoding.quality.Envelope;
import io.crosspatch.transcoding.quality.Stoi;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Scores what a listener heard under load against what the talker said, before any vocoder. */
final class Quality {
    /** Means over the clips. {@code score} is the outside scorer's, if there is one. */
    record Scores(double stoi, @Nullable Double score) {}

    private static final int MOST_CLIPS = 3;
    private static final int SCORER_LIMIT_S = 120;
    private static final Pattern NUMBER = Pattern.compile("-?\\d+(\\.\\d+)?");

    private final Clips clips;
    private final @Nullable Path scorer;
    private final Path folder;

    Quality(Clips clips, @Nullable Path scorer, Path folder) {
        this.clips = clips;
        this.scorer = scorer;
        this.folder = folder;
    }

    /** Leaves each pair of recordings in the folder. Null if no over was heard with every frame. */
    @Nullable
    Scores of(Tally.Way way) throws IOException, InterruptedException {
        Direction direction = way.course.direction;
        List<Integer> chosen = way.samples.keySet().stream().limit(MOST_CLIPS).toList();
        double stoi = 0;
        double score = 0;
        for (int clip : chosen) {
            Pcm heard = clips.decode(direction.to(), Objects.requireNonNull(way.samples.get(clip)));
            Pcm said = clips.original(clip).resampledTo(heard.sampleRateHz());
            stoi += Stoi.of(said, aligned(said, heard));
            Path saidFile = Files.createDirectories(folder).resolve(direction + "-" + (clip + 1) + "-said.wav");
            Path heardFile = folder.resolve(direction + "-" + (clip + 1) + "-heard.wav");
            Wav.write(saidFile, said);
            Wav.write(heardFile, heard);
            score += scorer == null ? 0 : score(scorer, saidFile, heardFile);
        }
        return chosen.isEmpty()
                ? null
                : new Scores(
                        Report.rounded(stoi / chosen.size(), 3),
                        scorer == null ? null : Report.rounded(score / chosen.size(), 2));
    }

    /** Runs {@code SCORER SAID HEARD}, and takes the last number that it prints. */
    static double score(Path scorer, Path said, Path heard) throws IOException, InterruptedException {
        Path output = heard.resolveSibling("scorer.log");
        Process process = new ProcessBuilder(
                        scorer.toAbsolutePath().toString(),
                        said.toAbsolutePath().toString(),
                        heard.toAbsolutePath().toString())
                .redirectOutput(output.toFile())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        process.getOutputStream().close();
        if (!process.waitFor(SCORER_LIMIT_S, TimeUnit.SECONDS)) {
            process.destroyForcibly();
            throw new IOException("the scorer took more than " + SCORER_LIMIT_S + " s over " + heard);
        }
        if (process.exitValue() != 0) {
            throw new IOException("the scorer ended with status " + process.exitValue() + "; see " + output);
        }
        return NUMBER.matcher(Files.readString(output, StandardCharsets.ISO_8859_1))
                .results()
                .reduce((earlier, later) -> later)
                .map(last -> Double.parseDouble(last.group()))
                .orElseThrow(() -> new IOException("the scorer printed no number; see " + output));
    }

    private static Pcm aligned(Pcm said, Pcm heard) {
        double lagMs = new Envelope(said).lagMs(new Envelope(heard));
        int lag = (int) Math.max(0, Math.round(lagMs * heard.sampleRateHz() / 1000));
        return new Pcm(heard.sampleRateHz(), Arrays.copyOfRange(heard.samples(), lag, heard.samples().length));
    }
}
