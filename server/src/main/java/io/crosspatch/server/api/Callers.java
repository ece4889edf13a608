package io.crosspatch.server.api;

import io.crosspatch.control.Refusal;
import io.crosspatch.control.agency.Caller;
import io.quarkus.vertx.http.runtime.CurrentVertxRequest;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import java.util.Optional;

/** Who is making a request. */
@Singleton
public class Callers {
    private static final String KEY = Pass.class.getName();

    private final CurrentVertxRequest request;

    Callers(CurrentVertxRequest request) {
        this.request = request;
    }

    public static void admit(RoutingContext context, Pass pass) {
        context.put(KEY, pass);
    }

    public static Pass passOf(RoutingContext context) {
        Pass pass = context.get(KEY);
        return pass == null ? Optional::empty : pass;
    }

    public static Caller of(RoutingContext context) {
        return passOf(context)
                .caller()
                .orElseThrow(() -> new Refusal(Refusal.Kind.NOT_LOGGED_IN, "log in, or send a token"));
    }

    public Caller current() {
        return of(request.getCurrent());
    }
}
