package io.crosspatch.server.decode;

import io.crosspatch.server.decode.Finding.Protocol;
import io.crosspatch.transport.capture.CapturedPacket;
import io.crosspatch.transport.capture.KeptPacket;
import io.crosspatch.transport.rtp.RtpPacket;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Explains one call's packets as {@code decode} does, and folds each burst of voice and each repeat into one step. */
public final class LadderBuilder {
    private static final int MOST_STEPS = 5_000;
    private static final Duration END_OF_BURST = Duration.ofMillis(500);
    private static final Set<Protocol> ONLY_VOICE =
            EnumSet.of(Protocol.AMR_WB, Protocol.MCPTT_IMBE, Protocol.MCPTT_TETRA, Protocol.SRTP, Protocol.G711);

    private record Flow(InetSocketAddress from, InetSocketAddress to) {}

    /** Packets that make one step. The finding is the first one's, and is null for media of an unknown form. */
    private static final class Run {
        final KeptPacket first;
        final @Nullable Finding finding;
        final boolean voice;
        Instant last;
        int count = 1;

        Run(KeptPacket first, @Nullable Finding finding, boolean voice) {
            this.first = first;
            this.finding = finding;
            this.voice = voice;
            this.last = first.time();
        }
    }

    private final List<KeptPacket> packets;
    private final MediaPorts ports = new MediaPorts();
    private final List<Run> runs = new ArrayList<>();
    private final Map<Flow, Run> bursts = new HashMap<>();
    private final Map<Flow, Run> messages = new HashMap<>();
    private final BitSet signalling = new BitSet();

    /** Each SIP packet must be one whole message. */
    public LadderBuilder(List<KeptPacket> packets) {
        this.packets = packets;
        SipExplainer sip = new SipExplainer(ports);
        InBandSignals inBand = new InBandSignals();
        MediaExplainer media = new MediaExplainer(ports, new AnalogExplainer(inBand));
        for (int i = 0; i < packets.size(); i++) {
            KeptPacket kept = packets.get(i);
            CapturedPacket packet =
                    new CapturedPacket(i, kept.time(), kept.from(), kept.to(), kept.payload(), false, null);
            inBand.heardBy(kept.time()).forEach(this::addTone);
            if (kept.source().kind() == KeptPacket.Kind.SIP) {
                signalling.set(i);
                sip.explain(packet, kept.payload()).forEach(finding -> runs.add(new Run(kept, finding, false)));
            } else {
                addMedia(i, media.explain(packet));
            }
        }
        inBand.finish().forEach(this::addTone);
    }

    /** The steps from that time on. */
    public Ladder ladder(Instant since, boolean complete) {
        List<String> parties = new ArrayList<>(List.of("gateway"));
        Map<String, Integer> columns = new HashMap<>();
        List<Run> shown = runs.stream()
                .filter(run -> !run.first.time().isBefore(since))
                .sorted(Comparator.comparing(run -> run.first.time()))
                .toList();
        List<Ladder.Step> steps = new ArrayList<>();
        for (Run run : shown.subList(0, Math.min(shown.size(), MOST_STEPS))) {
            KeptPacket.Source source = run.first.source();
            if (columns.putIfAbsent(source.system(), parties.size()) == null) {
                parties.add(source.system());
            }
            int peer = columns.getOrDefault(source.system(), 0);
            steps.add(new Ladder.Step(
                    run.first.time(),
                    source.inbound() ? peer : 0,
                    source.inbound() ? 0 : peer,
                    run.finding == null ? "rtp" : Finding.word(run.finding.protocol),
                    label(run),
                    detail(run)));
        }
        return new Ladder(parties, steps, complete && shown.size() <= MOST_STEPS);
    }

    /** Only the packets that are known to hold no speech. */
    public List<KeptPacket> withoutVoice() {
        return IntStream.range(0, packets.size())
                .filter(signalling::get)
                .mapToObj(packets::get)
                .toList();
    }

    private void addTone(Finding tone) {
        runs.add(new Run(packets.get((int) tone.packet.number()), tone, false));
    }

    private void addMedia(int index, List<Finding> findings) {
        KeptPacket packet = packets.get(index);
        Flow flow = new Flow(packet.from(), packet.to());
        if (findings.isEmpty()
                && !RtpPacket.isRtcp(packet.payload())
                && !MediaExplainer.isKeepAlive(packet.payload())) {
            addVoice(flow, packet, null);
        }
        for (Finding finding : findings) {
            if (isVoice(finding)) {
                addVoice(flow, packet, finding);
            } else {
                addMessage(flow, packet, finding);
            }
        }
        signalling.set(index, !findings.isEmpty() && findings.stream().noneMatch(LadderBuilder::mayHoldSpeech));
    }

    private void addVoice(Flow flow, KeptPacket packet, @Nullable Finding finding) {
        Run burst = bursts.get(flow);
        if (burst != null && !packet.time().isAfter(burst.last.plus(END_OF_BURST))) {
            burst.last = packet.time();
            burst.count++;
        } else {
            burst = new Run(packet, finding, true);
            runs.add(burst);
            bursts.put(flow, burst);
            messages.remove(flow);
        }
    }

    private void addMessage(Flow flow, KeptPacket packet, Finding finding) {
        if (finding.kind.equals("end") || finding.kind.equals("unkey")) {
            bursts.remove(flow);
        }
        Run before = messages.get(flow);
        if (before != null && before.finding != null && gist(before.finding).equals(gist(finding))) {
            before.last = packet.time();
            before.count++;
        } else {
            Run run = new Run(packet, finding, false);
            runs.add(run);
            messages.put(flow, run);
            if (finding.protocol == Protocol.MCPTT_FLOOR && finding.kind.equals("taken")) {
                // One talker can follow another with no pause.
                ports.voiceBeside(flow.to).ifPresent(voice -> bursts.keySet().removeIf(each -> each.to.equals(voice)));
            }
        }
    }

    private static boolean isVoice(Finding finding) {
        return !finding.fields.containsKey(Field.ERROR)
                && switch (finding.protocol) {
                    case ISSI -> finding.kind.equals("progress");
                    case USRP -> finding.kind.equals("voice");
                    case ISI -> true;
                    default -> ONLY_VOICE.contains(finding.protocol);
                };
    }

    private static boolean mayHoldSpeech(Finding finding) {
        return isVoice(finding) || finding.fields.containsKey(Field.FRAMES) || finding.fields.containsKey(Field.ERROR);
    }

    /** What a message says, without the numbers that change each time it is sent. */
    private static String gist(Finding finding) {
        return finding.kind + Printer.fields(finding).replaceAll(" (floor_)?sequence=\\d+", "");
    }

    private static String label(Run run) {
        Finding finding = run.finding;
        if (run.voice || finding == null) {
            return String.format(
                    Locale.ROOT,
                    "voice, %.1f s",
                    Duration.between(run.first.time(), run.last).toMillis() / 1000.0);
        }
        String label = finding.kind;
        if (finding.fields.get(Field.REASON) instanceof Finding.Text reason && finding.protocol == Protocol.SIP) {
            label += " " + reason.text();
        }
        return Printer.harmless(label) + (run.count == 1 ? "" : " ×" + run.count);
    }

    private static String detail(Run run) {
        String fields = run.finding == null ? "" : Printer.fields(run.finding).strip();
        if (run.voice) {
            return run.count
                    + (run.count == 1 ? " packet" : " packets")
                    + (fields.isEmpty() ? "" : "; the first: " + fields);
        }
        return fields;
    }
}
