package io.crosspatch.analog.link;

import io.crosspatch.analog.config.LinkSettings;
import io.crosspatch.analog.signal.Samples;
import io.crosspatch.analog.wire.RtcpReport;
import io.crosspatch.analog.wire.TelephoneEvent;
import io.crosspatch.core.fault.Fault;
import io.crosspatch.core.time.Timer;
import io.crosspatch.transport.MalformedException;
import io.crosspatch.transport.NetworkLoop;
import io.crosspatch.transport.rtp.FixedAddresses;
import io.crosspatch.transport.rtp.MediaSocket;
import io.crosspatch.transport.sdp.Media;
import io.crosspatch.transport.sdp.Origin;
import io.crosspatch.transport.sdp.Sdp;
import io.crosspatch.transport.sip.Body;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One SIP call's RTP and RTCP ports, and its SDP. */
final class SipMedia {
    /** RFC 3550 clause 6.2. In a call that is silent for days, it is the only sign of life that some bridges take. */
    private static final long REPORT_MS = 5_000;

    final G711Stream stream;

    private final LinkSettings.Sip settings;
    private final NetworkLoop thread;
    private final MediaSocket socket;
    private final Origin origin = new Origin();
    private final Timer report;
    private @Nullable MediaSocket control;
    private List<Media> ours;

    SipMedia(LinkSettings.Sip settings, NetworkLoop thread, Line.Listener listener) throws IOException {
        this.settings = settings;
        this.thread = thread;
        this.stream = new G711Stream(settings.law(), thread, listener, this::write);
        this.socket = thread.openMedia(settings.peer(), stream::receive);
        this.report = new Timer(thread);
        this.ours = List.of(audio(laws(), List.of(Integer.toString(G711Stream.USUAL_EVENT_TYPE))));
    }

    Body sdp() {
        return origin.describe(new Sdp("-", List.of(), ours));
    }

    /** Takes the peer's offer or answer. */
    void negotiate(Body body) throws MalformedException {
        Sdp theirs = Sdp.in(body);
        Media audio = theirs.first("audio").orElseThrow(() -> new MalformedException("the SDP has no audio"));
        LinkSettings.Law law = laws().stream()
                .filter(candidate -> audio.formats().contains(Integer.toString(candidate.payloadType())))
                .findFirst()
                .filter(found -> audio.port() != 0 && audio.protocol().equalsIgnoreCase("RTP/AVP"))
                .orElseThrow(() -> new MalformedException("the SDP has no G.711 in plain RTP"));
        List<String> events = audio.formatsOf(TelephoneEvent.ENCODING).stream()
                .filter(format -> audio.rtpmap(format).orElse("").endsWith("/" + Samples.RATE_HZ))
                .limit(1)
                .toList();
        socket.sendTo(audio.socketAddress());
        stream.agree(law, events.isEmpty() ? G711Stream.USUAL_EVENT_TYPE : Integer.parseInt(events.get(0)));
        InetAddress local = socket.local().getAddress();
        ours = theirs.media().stream()
                .map(line -> line.equals(audio) ? audio(List.of(law), events) : line.refused(local))
                .toList();
        reportTo(audio);
    }

    void catchUp() {
        socket.catchUp();
    }

    void close() {
        stream.close();
        socket.close();
        report.stop();
        if (control != null) {
            control.close();
        }
    }

    /** The call does without RTCP if something else has the odd port. */
    private void reportTo(Media audio) {
        report.stop();
        try {
            // It stays open through a new offer: a port that is closed cannot be bound again in the same turn.
            if (control == null) {
                control = openControl();
            }
            control.sendTo(new InetSocketAddress(audio.address(), Math.min(audio.port() + 1, 0xffff)));
            report(control);
        } catch (IOException | MalformedException e) {
            thread.faults().report(Fault.NO_PORT, "for RTCP: " + e.getMessage());
        }
    }

    /** For any of the peer's addresses, since a later offer may name another. */
    private MediaSocket openControl() throws IOException {
        InetSocketAddress local = socket.local();
        return thread.openFixed(
                new FixedAddresses(
                        settings.peer().name(),
                        new InetSocketAddress(local.getAddress(), local.getPort() + 1),
                        settings.peer().address(),
                        settings.peer().otherAddresses(),
                        1,
                        settings.peer().marks().voice()),
                datagram -> {});
    }

    private void report(MediaSocket to) {
        to.send(RtcpReport.of(stream.ssrc));
        report.start(REPORT_MS, () -> report(to));
    }

    private void write(byte[] datagram) {
        socket.send(datagram);
    }

    /** The one configured first. */
    private List<LinkSettings.Law> laws() {
        return Stream.concat(Stream.of(settings.law()), Stream.of(LinkSettings.Law.values()))
                .distinct()
                .toList();
    }

    private Media audio(List<LinkSettings.Law> laws, List<String> events) {
        List<String> formats = new ArrayList<>();
        List<String> attributes = new ArrayList<>();
        for (LinkSettings.Law law : laws) {
            formats.add(Integer.toString(law.payloadType()));
            attributes.add("rtpmap:" + law.payloadType() + " " + law + "/" + Samples.RATE_HZ);
        }
        for (String format : events) {
            formats.add(format);
            attributes.add("rtpmap:" + format + " " + TelephoneEvent.ENCODING + "/" + Samples.RATE_HZ);
            attributes.add("fmtp:" + format + " 0-15");
        }
        attributes.add("ptime:20");
        return new Media(
                "audio", socket.local().getAddress(), socket.local().getPort(), "RTP/AVP", formats, "", attributes);
    }
}
