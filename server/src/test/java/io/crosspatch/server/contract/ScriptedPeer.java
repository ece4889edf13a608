package io.crosspatch.server.contract;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.crosspatch.simulator.Waits;
import io.crosspatch.transport.Addresses;
import io.crosspatch.transport.MalformedException;
import io.crosspatch.transport.sdp.Media;
import io.crosspatch.transport.sdp.Sdp;
import io.crosspatch.transport.sip.Body;
import io.crosspatch.transport.sip.Headers;
import io.crosspatch.transport.sip.SipMessage;
import io.crosspatch.transport.sip.SipParser;
import io.crosspatch.transport.sip.SipRequest;
import io.crosspatch.transport.sip.SipResponse;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.SocketException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;

/** A SIP port and a media port that send exactly what a test gives them, and keep what comes. */
final class ScriptedPeer implements AutoCloseable {
    private final InetSocketAddress gateway;
    private final DatagramSocket sip;
    private final DatagramSocket media;
    private final List<byte[]> messages = new CopyOnWriteArrayList<>();
    private final List<byte[]> packets = new CopyOnWriteArrayList<>();
    private int serial;

    ScriptedPeer(InetSocketAddress address, InetSocketAddress gateway) {
        this.gateway = gateway;
        this.sip = open(address, messages);
        this.media = open(new InetSocketAddress(address.getAddress(), 0), packets);
    }

    InetSocketAddress address() {
        return (InetSocketAddress) sip.getLocalSocketAddress();
    }

    String host() {
        return Addresses.format(address().getAddress());
    }

    int mediaPort() {
        return media.getLocalPort();
    }

    /** Adds whichever of Via, Call-ID, CSeq and the From tag are missing. */
    SipRequest complete(SipRequest request, String sentBy) {
        String token = "scripted" + ++serial;
        SipRequest whole = request.with("Via", "SIP/2.0/UDP " + sentBy + ";branch=z9hG4bK" + token);
        whole = whole.tagOf("From").isPresent()
                ? whole
                : whole.replacing("From", request.header("From").orElseThrow() + ";tag=" + token);
        whole = whole.callId().isEmpty() ? whole.with("Call-ID", token) : whole;
        return whole.header("CSeq").isPresent() ? whole : whole.with("CSeq", serial + " " + request.method());
    }

    SipRequest complete(SipRequest request) {
        return complete(request, Addresses.format(address()));
    }

    /** A request in the dialog that the gateway's answer set up. */
    SipRequest within(SipResponse answer, String method, long sequence) {
        Headers dialog = Headers.NONE
                .plus("From", answer.header("From").orElseThrow())
                .plus("To", answer.header("To").orElseThrow())
                .plus("Call-ID", answer.callId())
                .plus("CSeq", sequence + " " + method);
        return complete(new SipRequest(method, answer.uriIn("Contact"), dialog, Body.NONE));
    }

    static String text(SipMessage message) {
        StringBuilder text = new StringBuilder(
                message instanceof SipRequest request
                        ? request.method() + " " + request.uri() + " SIP/2.0\r\n"
                        : "SIP/2.0 " + ((SipResponse) message).describe() + "\r\n");
        message.headers().fields().forEach(field -> text.append(field.name() + ": " + field.value() + "\r\n"));
        Body body = message.body();
        text.append(body.contentType().isEmpty() ? "" : "Content-Type: " + body.contentType() + "\r\n");
        return text + "Content-Length: " + body.bytes().length + "\r\n\r\n" + body.text();
    }

    void send(String text) {
        send(sip, text.getBytes(UTF_8), gateway);
    }

    /** Sends a complete request, and waits for its final response. */
    SipResponse ask(SipRequest request) {
        send(text(request));
        return awaitResponse(request);
    }

    SipResponse awaitResponse(SipRequest request) {
        Supplier<Optional<SipResponse>> answer = () -> received(SipResponse.class).stream()
                .filter(response -> response.isFinal()
                        && response.callId().equals(request.callId())
                        && response.header("CSeq").equals(request.header("CSeq")))
                .findFirst();
        Waits.until("the answer to " + request.method(), () -> answer.get().isPresent());
        return answer.get().orElseThrow();
    }

    void respond(SipRequest request, SipResponse response) {
        SipResponse whole = response.with(
                "To", request.header("To").orElseThrow() + (request.tagOf("To").isPresent() ? "" : ";tag=scripted"));
        for (String name : List.of("Via", "From", "Call-ID", "CSeq")) {
            whole = whole.with(name, request.header(name).orElseThrow());
        }
        send(text(whole));
    }

    /** Repeats are left out. */
    List<SipRequest> requests(String method) {
        Set<Optional<String>> seen = new HashSet<>();
        return received(SipRequest.class).stream()
                .filter(request -> request.method().equals(method) && seen.add(request.header("Via")))
                .toList();
    }

    SipRequest awaitRequest(String method, int number) {
        Waits.until(method + " number " + number, () -> requests(method).size() >= number);
        return requests(method).get(number - 1);
    }

    <M extends SipMessage> List<M> received(Class<M> kind) {
        return messages.stream()
                .map(ScriptedPeer::parse)
                .filter(kind::isInstance)
                .map(kind::cast)
                .toList();
    }

    /** Sends to the audio port that the gateway named in a message. */
    void sendMedia(SipMessage gateways, byte[] datagram) {
        send(
                media,
                datagram,
                new InetSocketAddress(gateway.getAddress(), audioOf(gateways).port()));
    }

    List<byte[]> packets() {
        return List.copyOf(packets);
    }

    static Media audioOf(SipMessage message) {
        try {
            return Sdp.in(message.body()).first("audio").orElseThrow();
        } catch (MalformedException e) {
            throw new AssertionError(text(message), e);
        }
    }

    static SipMessage parse(byte[] message) {
        try {
            return SipParser.parse(message);
        } catch (MalformedException e) {
            throw new AssertionError(new String(message, UTF_8), e);
        }
    }

    @Override
    public void close() {
        sip.close();
        media.close();
    }

    private static void send(DatagramSocket socket, byte[] bytes, InetSocketAddress to) {
        try {
            socket.send(new DatagramPacket(bytes, bytes.length, to));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static DatagramSocket open(InetSocketAddress address, List<byte[]> inbox) {
        try {
            DatagramSocket socket = new DatagramSocket(address);
            Thread reader = new Thread(() -> read(socket, inbox), "scripted-peer");
            reader.setDaemon(true);
            reader.start();
            return socket;
        } catch (SocketException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void read(DatagramSocket socket, List<byte[]> inbox) {
        byte[] buffer = new byte[65_536];
        try {
            while (true) {
                DatagramPacket packet = new DatagramPacket(buffer, buffer.length);
                socket.receive(packet);
                inbox.add(Arrays.copyOf(buffer, packet.getLength()));
            }
        } catch (IOException closed) {
            socket.close();
        }
    }
}
