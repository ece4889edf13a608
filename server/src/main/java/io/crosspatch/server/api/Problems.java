package io.crosspatch.server.api;

import io.crosspatch.control.Json;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Response;
import org.jboss.resteasy.reactive.server.ServerExceptionMapper;

/** Tells every failure of a REST resource as a {@link Problem}. */
class Problems {
    @ServerExceptionMapper({Throwable.class, WebApplicationException.class})
    Response failed(Throwable failure, RoutingContext context) {
        Problem problem = Failures.of(failure, context.request());
        Failures.discardBody(context);
        // As text, since the type that the client accepts may have no writer for a record.
        Response.ResponseBuilder response =
                Response.status(problem.status()).type(Problem.MEDIA_TYPE).entity(Json.write(problem));
        problem.headers().forEach(response::header);
        if (failure instanceof WebApplicationException known) {
            response.header("Allow", known.getResponse().getHeaderString("Allow"));
        }
        return response.build();
    }
}
