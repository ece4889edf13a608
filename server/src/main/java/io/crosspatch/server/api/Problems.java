package io.crosspatch.server.api;

import io.crosspatch.control.Json;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.core.Response;
import org.jboss.resteasy.reactive.server.ServerExceptionMapper;
import org.jboss.resteasy.reactive.server.ServerResponseFilter;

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
        return response.build();
    }

    /** Otherwise a client that asked for another type would be sent the record's toString under that name. */
    @ServerResponseFilter
    void recordsAreJson(ContainerResponseContext response) {
        if (response.getEntity() instanceof Record) {
            response.getHeaders().putSingle("Content-Type", "application/json;charset=UTF-8");
        }
    }
}
