package io.crosspatch.server.contract;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * An operation of the OpenAPI document.
 *
 * @param template its path under /api/v1, such as {@code /accounts/{name}}
 * @param isOpen whether the document says that it needs no login
 */
record ApiOperation(String method, String template, boolean isOpen) {
    static List<ApiOperation> allOf(Api api) {
        List<ApiOperation> all = new ArrayList<>();
        JsonNode paths = api.get("/openapi?format=json").json().path("paths");
        for (Map.Entry<String, JsonNode> path : paths.properties()) {
            for (Map.Entry<String, JsonNode> operation : path.getValue().properties()) {
                JsonNode security = operation.getValue().path("security");
                all.add(new ApiOperation(
                        operation.getKey().toUpperCase(Locale.ROOT),
                        path.getKey().substring("/api/v1".length()),
                        security.isArray() && security.isEmpty()));
            }
        }
        assertThat(all).hasSizeGreaterThan(50);
        return all;
    }

    boolean reads() {
        return method.equals("GET");
    }

    boolean namesSomething() {
        return template.contains("{");
    }

    @Override
    public String toString() {
        return method + " " + template;
    }
}
