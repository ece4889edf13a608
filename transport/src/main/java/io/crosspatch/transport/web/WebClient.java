package io.crosspatch.transport.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.crosspatch.transport.Dscp;
import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.InternetProtocolFamily;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.codec.http.DefaultFullHttpRequest;
import io.netty.handler.codec.http.DefaultHttpHeaders;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpClientCodec;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.websocketx.WebSocketClientHandshaker;
import io.netty.handler.codec.http.websocketx.WebSocketClientHandshakerFactory;
import io.netty.handler.codec.http.websocketx.WebSocketVersion;
import io.netty.handler.ssl.SslHandler;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.nio.channels.spi.SelectorProvider;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import org.jspecify.annotations.Nullable;

/**
 * Speaks to one address of one web server, one connection at a time. It follows no redirection, sets no time limit,
 * and shows nothing to the capture, since a login holds secrets. Use it on its loop.
 */
public final class WebClient {
    private static final String USER_AGENT = "Crosspatch";
    private static final int LONGEST_BODY_OCTETS = 65_536;

    private final EventLoop loop;
    private final Executor guard;
    private final Executor helpers;
    private final WebAddress server;
    private final InetAddress address;
    private final @Nullable SSLContext tls;
    private final Dscp mark;
    private @Nullable Channel current;

    private WebClient(
            EventLoop loop,
            Executor guard,
            Executor helpers,
            WebAddress server,
            InetAddress address,
            @Nullable SSLContext tls,
            Dscp mark) {
        this.mark = mark;
        this.loop = loop;
        this.guard = guard;
        this.helpers = helpers;
        this.server = server;
        this.address = address;
        this.tls = tls;
    }

    /** Blocks while a name is looked up. The helpers do the arithmetic of TLS, which would hold up the loop. */
    public static WebClient find(
            EventLoop loop,
            Executor guard,
            Executor helpers,
            WebAddress server,
            @Nullable SSLContext tls,
            Dscp mark,
            int turn)
            throws IOException {
        try {
            InetAddress[] all = InetAddress.getAllByName(server.host());
            return new WebClient(loop, guard, helpers, server, all[Math.floorMod(turn, all.length)], tls, mark);
        } catch (UnknownHostException e) {
            throw new IOException("no address was found for the name " + server.host(), e);
        }
    }

    /** Asks for the server's path. Exactly one of the two consumers is called. */
    public void get(@Nullable String authorization, Consumer<WebResponse> onResponse, Consumer<String> onFailure) {
        connect(new Exchange(onFailure) {
            @Override
            ChannelFuture ask(Channel channel) {
                FullHttpRequest request =
                        new DefaultFullHttpRequest(HttpVersion.HTTP_1_1, HttpMethod.GET, server.path());
                request.headers().add(headers()).set(HttpHeaderNames.CONNECTION, HttpHeaderValues.CLOSE);
                if (authorization != null) {
                    request.headers().set(HttpHeaderNames.AUTHORIZATION, authorization);
                }
                return channel.writeAndFlush(request);
            }

            @Override
            void answered(Channel channel, FullHttpResponse response) {
                WebResponse answer = new WebResponse(
                        response.status().code(),
                        response.headers().getAll(HttpHeaderNames.WWW_AUTHENTICATE),
                        response.content().toString(UTF_8));
                settled = true;
                Frames.cut(channel);
                guard.execute(() -> onResponse.accept(answer));
            }
        });
    }

    /** The path must be one that a URL can hold. It may be a secret, so no message names it. */
    public void open(String path, String subprotocol, WebSocket.Listener listener) {
        URI url = URI.create(new WebAddress(server.secure(), server.host(), server.port(), path).toString());
        WebSocketClientHandshaker handshake = WebSocketClientHandshakerFactory.newHandshaker(
                url, WebSocketVersion.V13, subprotocol, false, headers(), Frames.LONGEST_MESSAGE_OCTETS);
        connect(new Exchange(listener::closed) {
            @Override
            ChannelFuture ask(Channel channel) {
                return handshake.handshake(channel);
            }

            @Override
            void answered(Channel channel, FullHttpResponse response) {
                if (!response.status().equals(HttpResponseStatus.SWITCHING_PROTOCOLS)) {
                    fail(
                            channel,
                            "it would not open the WebSocket (HTTP "
                                    + response.status().code() + ")");
                    return;
                }
                if (!response.headers().contains(HttpHeaderNames.SEC_WEBSOCKET_PROTOCOL)) {
                    // A server that speaks only one need not name it.
                    response.headers().set(HttpHeaderNames.SEC_WEBSOCKET_PROTOCOL, subprotocol);
                }
                handshake.finishHandshake(channel, response);
                settled = true;
                channel.pipeline().remove(this);
                Frames.takeOver(channel, guard, listener);
            }
        });
    }

    /** Cuts off the request or the WebSocket, whichever there is. */
    public void abort() {
        if (current != null) {
            Frames.cut(current);
        }
    }

    private HttpHeaders headers() {
        return new DefaultHttpHeaders()
                .set(HttpHeaderNames.HOST, server.authority())
                .set(HttpHeaderNames.USER_AGENT, USER_AGENT);
    }

    private void connect(Exchange exchange) {
        ChannelFactory<Channel> sockets =
                () -> new NioSocketChannel(SelectorProvider.provider(), InternetProtocolFamily.of(address));
        ChannelFuture connecting = new Bootstrap()
                .group(loop)

                // A socket of both families would leave IPv4 packets unmarked.
                .channelFactory(sockets)
                .disableResolver()
                .option(ChannelOption.TCP_NODELAY, true)
                .option(ChannelOption.IP_TOS, mark.octet())
                .handler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel channel) {
                        if (tls != null) {
                            channel.pipeline().addLast(new SslHandler(engine(tls), helpers));
                        }
                        channel.pipeline()
                                .addLast(
                                        new HttpClientCodec(), new HttpObjectAggregator(LONGEST_BODY_OCTETS), exchange);
                    }
                })
                .connect(new InetSocketAddress(address, server.port()));
        current = connecting.channel();
        exchange.watch(connecting);
    }

    private SSLEngine engine(SSLContext context) {
        SSLEngine engine = context.createSSLEngine(server.host(), server.port());
        engine.setUseClientMode(true);
        SSLParameters parameters = engine.getSSLParameters();
        parameters.setProtocols(new String[] {"TLSv1.3", "TLSv1.2"});
        parameters.setEndpointIdentificationAlgorithm("HTTPS");
        engine.setSSLParameters(parameters);
        return engine;
    }

    /** One request on a connection of its own. */
    private abstract class Exchange extends SimpleChannelInboundHandler<FullHttpResponse> {
        private final Consumer<String> onFailure;
        boolean settled;

        Exchange(Consumer<String> onFailure) {
            this.onFailure = onFailure;
        }

        abstract ChannelFuture ask(Channel channel);

        abstract void answered(Channel channel, FullHttpResponse response);

        @Override
        public void channelActive(ChannelHandlerContext context) {
            watch(ask(context.channel()));
        }

        @Override
        protected void channelRead0(ChannelHandlerContext context, FullHttpResponse response) {
            if (response.decoderResult().isFailure()) {
                fail(context.channel(), "its answer is not HTTP, or was cut off");
            } else if (!settled) {
                answered(context.channel(), response);
            }
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            fail(context.channel(), Troubles.words(cause));
        }

        @Override
        public void channelInactive(ChannelHandlerContext context) {
            fail(context.channel(), "it hung up without an answer");
        }

        void watch(ChannelFuture step) {
            step.addListener(done -> {
                if (!done.isSuccess()) {
                    fail(step.channel(), Troubles.words(done.cause()));
                }
            });
        }

        void fail(Channel channel, String reason) {
            if (!settled) {
                settled = true;
                guard.execute(() -> onFailure.accept(reason));
                Frames.cut(channel);
            }
        }
    }
}
