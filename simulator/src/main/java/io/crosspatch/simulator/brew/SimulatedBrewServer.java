package io.crosspatch.simulator.brew;

import io.crosspatch.core.voice.VoiceFrame;
import io.crosspatch.simulator.Waits;
import io.crosspatch.tetra.wire.HalfSlot;
import io.crosspatch.tetra.wire.ShortData;
import io.crosspatch.tetra.wire.brew.BrewFormat;
import io.crosspatch.tetra.wire.brew.BrewMessage;
import io.crosspatch.tetra.wire.brew.BrewShortData;
import io.crosspatch.transport.Addresses;
import io.crosspatch.transport.MalformedException;
import io.crosspatch.transport.Network;
import io.crosspatch.transport.NetworkLoop;
import io.crosspatch.transport.capture.PacketTap;
import io.crosspatch.transport.rtp.PortPool;
import io.crosspatch.transport.web.Digest;
import io.crosspatch.transport.web.WebResponse;
import io.crosspatch.transport.web.WebServer;
import io.crosspatch.transport.web.WebSocket;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A Brew server with one account. It keeps what the gateway sends, and a script answers. Safe on any thread. */
public final class SimulatedBrewServer implements AutoCloseable {
    private static final String PATH = "/brew/";
    private static final long SLOT_MS = 60;

    private final InetSocketAddress address;
    private final String username;
    private final char[] password;
    private final List<String> violations = new CopyOnWriteArrayList<>();
    private final List<BrewMessage> received = new CopyOnWriteArrayList<>();
    private final Set<Integer> users = ConcurrentHashMap.newKeySet();
    private final Set<Integer> groups = ConcurrentHashMap.newKeySet();
    private final Network network =
            new Network(1, new PortPool(20_000, 20_007), PacketTap.NONE, (fault, detail) -> violations.add(detail));
    private final NetworkLoop loop = network.nextLoop();
    private @Nullable WebServer server;
    private volatile Consumer<BrewMessage> onMessage = message -> {};
    private volatile Runnable onClosed = () -> {};

    /** For the loop alone. */
    private @Nullable WebSocket gateway;

    public SimulatedBrewServer(InetSocketAddress address, String username, String password) {
        this.address = address;
        this.username = username;
        this.password = password.toCharArray();
    }

    /** For the {@code server} setting. */
    public String url() {
        return "ws://" + Addresses.format(address) + PATH;
    }

    /** It starts with no user registered, also after {@link #stop}. */
    public synchronized void start() throws IOException {
        server = loop.serveWeb(address, BrewFormat.SUBPROTOCOL, new Door());
    }

    /** Drops the gateway without a word, as a crash would. */
    public synchronized void stop() {
        if (server != null) {
            server.close();
            server = null;
        }
        users.clear();
        groups.clear();
    }

    @Override
    public void close() {
        stop();
        network.close();
    }

    public Set<Integer> registered() {
        return Set.copyOf(users);
    }

    public Set<Integer> affiliated() {
        return Set.copyOf(groups);
    }

    /** Each way in which the gateway has broken the protocol. */
    public List<String> violations() {
        return List.copyOf(violations);
    }

    public <T extends BrewMessage> List<T> received(Class<T> type) {
        return received.stream().filter(type::isInstance).map(type::cast).toList();
    }

    /** Waits for the gateway's n-th message of a type, counted from 1. */
    public <T extends BrewMessage> T await(Class<T> type, int number) {
        Waits.until(
                type.getSimpleName() + " number " + number + " on Brew",
                () -> received(type).size() >= number);
        return received(type).get(number - 1);
    }

    /** All that the gateway has said in a call so far. */
    public List<VoiceFrame> voice(UUID call) {
        return received(BrewMessage.Speech.class).stream()
                .filter(slot -> slot.call().equals(call))
                .flatMap(slot ->
                        Stream.of(slot.first().toClearFrame(), slot.second().toClearFrame()))
                .toList();
    }

    public void send(BrewMessage message) {
        sendRaw(BrewFormat.write(message));
    }

    public void sendRaw(byte[] message) {
        loop.execute(() -> {
            if (gateway != null) {
                gateway.send(message);
            }
        });
    }

    public void sendShortData(int radio, int destination, ShortData.Content content) {
        UUID transfer = UUID.randomUUID();
        send(new BrewMessage.ShortHeader(transfer, radio, destination));
        send(BrewShortData.write(transfer, content));
    }

    /** Sends the first message, then TETRA frames in pairs at real-time pace, then the last message. */
    public void talk(BrewMessage.InCall first, List<VoiceFrame> frames, BrewMessage.InCall last) {
        send(first);
        loop.execute(() -> sendSlots(frames, last, loop.nowMs()));
    }

    /** The actions run on the server's thread, for each of the gateway's messages and each end of its connection. */
    void watch(Consumer<BrewMessage> messages, Runnable closed) {
        onMessage = messages;
        onClosed = closed;
    }

    private void sendSlots(List<VoiceFrame> rest, BrewMessage.InCall last, long dueMs) {
        if (rest.size() < 2) {
            send(last);
            return;
        }
        send(new BrewMessage.Speech(last.call(), HalfSlot.of(rest.get(0)), HalfSlot.of(rest.get(1))));
        long nextMs = dueMs + SLOT_MS;
        loop.after(Math.max(0, nextMs - loop.nowMs()), () -> sendSlots(rest.subList(2, rest.size()), last, nextMs));
    }

    private final class Door implements WebServer.Site {
        private final List<String> challenges =
                List.of("Digest realm=\"brew\", qop=\"auth\", nonce=\"" + UUID.randomUUID() + "\"");
        private final String socketPath = PATH + UUID.randomUUID();

        @Override
        public WebResponse get(String path, String authorization) {
            if (!path.equals(PATH)) {
                return new WebResponse(404, List.of(), "");
            }
            return Digest.choose(challenges).orElseThrow().accepts(authorization, path, username, password)
                    ? new WebResponse(200, List.of(), socketPath)
                    : new WebResponse(401, challenges, "");
        }

        @Override
        public Optional<WebSocket.Listener> upgrade(String path) {
            return path.equals(socketPath) ? Optional.of(new Client()) : Optional.empty();
        }
    }

    /** A closed connection withdraws nothing here, so that a test sees whether the gateway did. */
    private final class Client implements WebSocket.Listener {
        @Override
        public void opened(WebSocket socket) {
            gateway = socket;
        }

        @Override
        public void received(byte[] octets) {
            try {
                BrewFormat.read(octets).ifPresent(this::keep);
            } catch (MalformedException e) {
                violations.add(e.getMessage());
            }
        }

        @Override
        public void alive() {}

        @Override
        public void closed(String reason) {
            onClosed.run();
        }

        private void keep(BrewMessage message) {
            if (message instanceof BrewMessage.Subscription news) {
                switch (news.change()) {
                    case REGISTER, REREGISTER -> users.add(news.issi());
                    case DEREGISTER -> users.remove(news.issi());
                    case AFFILIATE -> groups.addAll(news.groups());
                    case DEAFFILIATE -> news.groups().forEach(groups::remove);
                }
                if (!news.groups().isEmpty() && !users.contains(news.issi())) {
                    violations.add(news.issi() + " changed its groups without being registered");
                }
            }
            received.add(message);
            onMessage.accept(message);
        }
    }
}
