package io.crosspatch.server.api;

import io.quarkus.smallrye.openapi.OpenApiFilter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.OASFactory;
import org.eclipse.microprofile.openapi.OASFilter;
import org.eclipse.microprofile.openapi.models.Components;
import org.eclipse.microprofile.openapi.models.OpenAPI;
import org.eclipse.microprofile.openapi.models.Operation;
import org.eclipse.microprofile.openapi.models.PathItem;
import org.eclipse.microprofile.openapi.models.media.Schema;
import org.eclipse.microprofile.openapi.models.media.Schema.SchemaType;
import org.eclipse.microprofile.openapi.models.responses.APIResponse;
import org.eclipse.microprofile.openapi.models.security.SecurityScheme;
import org.jboss.jandex.IndexView;

/** Adds to the OpenAPI document what holds for every operation, and what its scanner cannot know. */
@OpenApiFilter(stages = OpenApiFilter.RunStage.BUILD)
public class ApiDescription implements OASFilter {
    private static final String TOKEN = "token";
    private static final String SESSION = "session";
    private static final String PROBLEM = "Problem";

    private final Declarations declarations;

    public ApiDescription(IndexView classes) {
        this.declarations = new Declarations(classes);
    }

    /** The scanner gives an enum's constants as Java spells them. */
    @Override
    public Schema filterSchema(Schema schema) {
        List<Object> constants = schema.getEnumeration();
        if (constants != null) {
            schema.setEnumeration(constants.stream()
                    .map(constant -> constant instanceof String name && name.matches("[A-Z][A-Z0-9_]*")
                            ? name.toLowerCase(Locale.ROOT).replace('_', '-')
                            : constant)
                    .toList());
        }
        return schema;
    }

    @Override
    public Operation filterOperation(Operation operation) {
        if (operation.getResponses() == null) {
            operation.setResponses(OASFactory.createAPIResponses());
        }
        APIResponse success = operation.getResponses().getAPIResponse("200");
        if (success != null && declarations.creates(operation)) {
            operation.getResponses().removeAPIResponse("200");
            operation.getResponses().addAPIResponse("201", success.description("Created"));
        }
        // The scanner adds a 400 with no body.
        operation.getResponses().removeAPIResponse("400");
        operation
                .getResponses()
                .addAPIResponse("default", OASFactory.createAPIResponse().ref(PROBLEM));
        return operation;
    }

    @Override
    public void filterOpenAPI(OpenAPI api) {
        api.getPaths().getPathItems().forEach(ApiDescription::tagBySubject);
        Components components = Objects.requireNonNullElseGet(api.getComponents(), OASFactory::createComponents);
        Objects.requireNonNullElse(components.getSchemas(), Map.<String, Schema>of())
                .forEach(declarations::markNullness);
        components
                .addSecurityScheme(
                        TOKEN,
                        OASFactory.createSecurityScheme()
                                .type(SecurityScheme.Type.HTTP)
                                .scheme("bearer")
                                .description("A token from POST /api/v1/tokens, or the OIDC provider's access token"))
                .addSecurityScheme(
                        SESSION,
                        OASFactory.createSecurityScheme()
                                .type(SecurityScheme.Type.APIKEY)
                                .in(SecurityScheme.In.COOKIE)
                                .name("crosspatch-session-8080")
                                .description(
                                        "Set by POST /api/v1/session. Its name ends in the gateway's port, and over"
                                                + " TLS begins with __Host-. A change also needs the header X-CSRF-Token"))
                .addSchema(PROBLEM, problem())
                .addResponse(
                        PROBLEM,
                        OASFactory.createAPIResponse()
                                .description("The request was not carried out")
                                .content(OASFactory.createContent()
                                        .addMediaType(
                                                Problem.MEDIA_TYPE,
                                                OASFactory.createMediaType()
                                                        .schema(OASFactory.createSchema()
                                                                .ref(PROBLEM)))));
        api.components(components)
                .addSecurityRequirement(OASFactory.createSecurityRequirement().addScheme(TOKEN))
                .addSecurityRequirement(OASFactory.createSecurityRequirement().addScheme(SESSION));
    }

    /** Such as "roster". Otherwise each would be tagged with the name of its class. */
    private static void tagBySubject(String path, PathItem item) {
        String subject = path.replaceFirst("^/api/v1/([^/]+).*", "$1");
        item.getOperations().values().forEach(operation -> operation.setTags(List.of(subject)));
    }

    private static Schema problem() {
        return withTexts("type", "title", "detail")
                .description("As RFC 9457 has it")
                .addProperty("status", of(SchemaType.INTEGER))
                .addProperty("errors", of(SchemaType.ARRAY).items(withTexts("where", "cause", "fix")))
                .addRequired("status")
                .addRequired("errors");
    }

    private static Schema withTexts(String... names) {
        Schema object = of(SchemaType.OBJECT);
        Stream.of(names)
                .forEach(name -> object.addProperty(name, of(SchemaType.STRING)).addRequired(name));
        return object;
    }

    private static Schema of(SchemaType type) {
        return OASFactory.createSchema().addType(type);
    }
}
