package io.crosspatch.server.api;

import io.crosspatch.control.Refusal;
import jakarta.ws.rs.core.Response;
import org.jboss.resteasy.reactive.server.ServerExceptionMapper;

/** Tells every failure of a request as a {@link Problem}. */
class Problems {
    @ServerExceptionMapper
    Response refused(Refusal refusal) {
        Problem problem = Problem.of(refusal);
        return Response.status(problem.status())
                .type(Problem.MEDIA_TYPE)
                .entity(problem)
                .build();
    }
}
