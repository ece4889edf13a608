package io.crosspatch.server.bench;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.PropertyNamingStrategies.SnakeCaseStrategy;
import com.fasterxml.jackson.databind.annotation.JsonNaming;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The figures of one run, which {@code --json} prints as one flat object. docs/performance.md says how each is measured.
 * A figure that the run had no case of is null.
 */
public record Report(
        @JsonUnwrapped Load load,
        @JsonUnwrapped Losses losses,
        @JsonUnwrapped Delays delays,
        @JsonUnwrapped Cost cost,
        List<Way> directions,
        List<String> violations) {

    /**
     * What the gateway was given.
     *
     * @param overs how many were asked for at once
     * @param oversCarried the mean number that were heard at once
     */
    @JsonNaming(SnakeCaseStrategy.class)
    public record Load(
            int overs, double oversCarried, int seconds, int patches, int roster, String speech, boolean realTime) {}

    @JsonNaming(SnakeCaseStrategy.class)
    public record Losses(
            long oversWhole,
            long oversDamaged,
            long oversUnheard,
            long framesExpected,
            long framesLost,
            long framesSkipped,
            long framesExtra,
            long emergenciesFailed) {}

    /**
     * The times, each with the number of its samples.
     *
     * @param addedDelayMsP99 that of the worst direction
     * @param loadLateMsP99 how late the load's own packets left
     */
    @JsonNaming(SnakeCaseStrategy.class)
    public record Delays(
            @Nullable Double addedDelayMsP99,
            @Nullable Double floorMsP99,
            long floorSamples,
            @Nullable Double callSetupMsP99,
            long callSetupSamples,
            @Nullable Double firstCallMs,
            @Nullable Double emergencyMsP99,
            long emergencySamples,
            @Nullable Double loadLateMsP99) {}

    /** Each percentage is of one core. */
    @JsonNaming(SnakeCaseStrategy.class)
    public record Cost(
            double cpuPercent,
            double codecCpuPercent,
            @Nullable Double rtpengineCpuPercent,
            double loadCpuPercent,
            double rssMb,
            double readySeconds,
            double joinedSeconds) {}

    /**
     * One direction.
     *
     * @param forcedPacketMs comes on top of the added delay
     */
    @JsonNaming(SnakeCaseStrategy.class)
    public record Way(
            String direction,
            long packets,
            double lookAheadMs,
            int reframingMs,
            int forcedPacketMs,
            @Nullable Double addedDelayMsP50,
            @Nullable Double addedDelayMsP99,
            @Nullable Double addedDelayMsMax,
            @Nullable Double stoi,
            @Nullable Double score) {}

    static double rounded(double value, int decimals) {
        double scale = Math.pow(10, decimals);
        return Math.round(value * scale) / scale;
    }
}
