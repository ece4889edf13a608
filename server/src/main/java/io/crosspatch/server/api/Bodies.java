package io.crosspatch.server.api;

import com.fasterxml.jackson.core.JacksonException;
import io.crosspatch.control.Refusal;
import io.quarkus.vertx.http.runtime.CurrentVertxRequest;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.ext.Provider;
import jakarta.ws.rs.ext.ReaderInterceptor;
import jakarta.ws.rs.ext.ReaderInterceptorContext;
import java.io.CharConversionException;
import java.io.IOException;

/** Stands between every request's body and its resource, which so gets a whole one of the right shape or is not called. */
@Provider
public class Bodies implements ReaderInterceptor {
    private final CurrentVertxRequest request;

    Bodies(CurrentVertxRequest request) {
        this.request = request;
    }

    @Override
    public Object aroundReadFrom(ReaderInterceptorContext context) throws IOException {
        context.setInputStream(BodyLimits.counted(request.getCurrent(), context.getInputStream()));
        try {
            Object body = context.proceed();
            if (body == null) {
                throw Refusal.invalid("this request needs a JSON object as its body");
            }
            return body;
        } catch (JacksonException e) {
            throw JsonMistakes.explain(e);
        } catch (CharConversionException e) {
            throw Refusal.invalid("the body is not JSON in UTF-8");
        } catch (WebApplicationException e) {
            throw e.getCause() instanceof JacksonException cause ? JsonMistakes.explain(cause) : e;
        }
    }
}
