package io.crosspatch.server.bench;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import io.crosspatch.control.Json;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.SocketTimeoutException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** An rtpengine in a process of its own, in userspace mode on loopback, and its "ng" control protocol. */
final class Rtpengine implements AutoCloseable {
    /** Where it takes each party's media. */
    record Ports(InetSocketAddress amrWb, InetSocketAddress g711) {}

    @JsonInclude(JsonInclude.Include.NON_EMPTY)
    record Request(
            String command,
            @JsonProperty("call-id") String callId,
            @JsonProperty("from-tag") String fromTag,
            @JsonProperty("to-tag") String toTag,
            String sdp,
            List<String> flags) {}

    @JsonIgnoreProperties(ignoreUnknown = true)
    record Reply(
            String result,
            @Nullable String sdp,
            @JsonProperty("error-reason") @Nullable String reason) {}

    static final int AMR_WB_TYPE = 97;

    private static final int CONTROL_PORT = 15_090;
    private static final int TRIES = 60;
    private static final int TRY_MS = 500;
    private static final String SDP =
            "v=0\r\no=- 1 1 IN IP4 %1$s\r\ns=-\r\nc=IN IP4 %1$s\r\nt=0 0\r\nm=audio %2$d RTP/AVP %3$s\r\n";
    private static final String AMR_WB = "97\r\na=rtpmap:97 AMR-WB/16000/1\r\na=fmtp:97 mode-set=8";
    private static final String G711 = "0\r\na=rtpmap:0 PCMU/8000";
    /** The gateway's own bit rate. */
    private static final List<String> TRANSCODE =
            List.of("codec-mask-AMR-WB", "codec-transcode-PCMU", "codec-set-AMR-WB/16000/1/23850");

    private final Hosts hosts;
    private final Path log;
    private final DatagramSocket control;
    private final Process process;
    private int requests;

    Rtpengine(Path program, Hosts hosts, Path log) throws IOException {
        this.hosts = hosts;
        this.log = log;
        this.control = new DatagramSocket(hosts.peer(CONTROL_PORT));
        control.setSoTimeout(TRY_MS);
        // Its packaged configuration would have it listen on every interface.
        this.process = new ProcessBuilder(
                        program.toAbsolutePath().toString(),
                        "--config-file=none",
                        "--table=-1",
                        "--interface=" + hosts.gatewayHost(),
                        "--listen-ng=" + hosts.gatewayHost() + ":" + CONTROL_PORT,
                        "--port-min=" + Hosts.LOWEST_MEDIA_PORT,
                        "--port-max=" + Hosts.HIGHEST_MEDIA_PORT,
                        "--foreground",
                        "--log-stderr",
                        "--log-level=4")
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
    }

    ProcessHandle handle() {
        return process.toHandle();
    }

    /** Sets up a call between a party with AMR-WB and one with G.711, at these ports of the peers' host. */
    Ports call(int amrWbPort, int g711Port) throws IOException {
        String id = "call" + amrWbPort;
        InetSocketAddress g711 = mediaOf(
                new Request("offer", id, "amr", "", SDP.formatted(hosts.peerHost(), amrWbPort, AMR_WB), TRANSCODE));
        InetSocketAddress amrWb = mediaOf(
                new Request("answer", id, "amr", "g711", SDP.formatted(hosts.peerHost(), g711Port, G711), List.of()));
        return new Ports(amrWb, g711);
    }

    @Override
    public void close() {
        control.close();
        process.destroyForcibly().onExit().join();
    }

    private InetSocketAddress mediaOf(Request request) throws IOException {
        Reply reply = ask(request);
        Matcher port = Pattern.compile("m=audio (\\d+)").matcher(Objects.requireNonNullElse(reply.sdp(), ""));
        if (!port.find()) {
            throw new IOException("rtpengine answered '" + reply.result() + "' (" + reply.reason() + "); see " + log);
        }
        return hosts.gateway(Integer.parseInt(port.group(1)));
    }

    /** A repeat has the same cookie, so it is not carried out twice. */
    private Reply ask(Request request) throws IOException {
        String cookie = ++requests + " ";
        byte[] octets = (cookie + Json.write(request)).getBytes(StandardCharsets.UTF_8);
        DatagramPacket answer = new DatagramPacket(new byte[8_192], 8_192);
        for (int tried = 0; tried < TRIES && process.isAlive(); tried++) {
            try {
                control.send(new DatagramPacket(octets, octets.length, hosts.gateway(CONTROL_PORT)));
                control.receive(answer);
            } catch (SocketTimeoutException notListeningYet) {
                continue;
            }
            String text = new String(answer.getData(), 0, answer.getLength(), StandardCharsets.UTF_8);
            if (text.startsWith(cookie)) {
                return Json.read(text.substring(cookie.length()), Reply.class);
            }
        }
        throw new IOException("rtpengine does not answer; see " + log);
    }
}
