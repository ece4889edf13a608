package io.crosspatch.server.api;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.eclipse.microprofile.openapi.OASFactory;
import org.eclipse.microprofile.openapi.models.Operation;
import org.eclipse.microprofile.openapi.models.media.Schema;
import org.eclipse.microprofile.openapi.models.media.Schema.SchemaType;
import org.jboss.jandex.AnnotationInstance;
import org.jboss.jandex.AnnotationValue;
import org.jboss.jandex.ClassInfo;
import org.jboss.jandex.DotName;
import org.jboss.jandex.IndexView;
import org.jboss.jandex.MethodInfo;
import org.jboss.jandex.RecordComponentInfo;
import org.jboss.jandex.Type;
import org.jboss.resteasy.reactive.ResponseStatus;

/** What the resources declare and the OpenAPI scanner does not read: which fields may be null, and which calls create. */
final class Declarations {
    private final IndexView classes;
    private final Map<DotName, ClassInfo> records = new HashMap<>();
    private final Set<String> summariesOfCreations = new HashSet<>();

    Declarations(IndexView classes) {
        this.classes = classes;
        for (AnnotationInstance operation :
                classes.getAnnotations(org.eclipse.microprofile.openapi.annotations.Operation.class)) {
            MethodInfo method = operation.target().asMethod();
            gather(method.returnType());
            method.parameterTypes().forEach(this::gather);
            AnnotationInstance status = method.annotation(ResponseStatus.class);
            AnnotationValue summary = operation.value("summary");
            if (status != null && status.value().asInt() == 201 && summary != null) {
                summariesOfCreations.add(summary.asString());
            }
        }
        for (AnnotationInstance schema :
                classes.getAnnotations(org.eclipse.microprofile.openapi.annotations.media.Schema.class)) {
            Optional.ofNullable(schema.value("implementation")).ifPresent(type -> gather(type.asClass()));
        }
    }

    boolean creates(Operation operation) {
        return summariesOfCreations.contains(operation.getSummary());
    }

    /** The scanner names a schema after its class, with a number or a type's argument after it where it must. */
    void markNullness(String name, Schema schema) {
        Set<String> fields = schema.getProperties() == null
                ? Set.of()
                : Set.copyOf(schema.getProperties().keySet());
        records.values().stream()
                .filter(type -> name.startsWith(type.simpleName())
                        && fields.equals(type.recordComponents().stream()
                                .map(RecordComponentInfo::name)
                                .collect(Collectors.toSet())))
                .findFirst()
                .ifPresent(type -> type.recordComponentsInDeclarationOrder().forEach(field -> mark(schema, field)));
    }

    private static void mark(Schema object, RecordComponentInfo field) {
        Schema value = Objects.requireNonNull(object.getProperties().get(field.name()));
        if (!StrictJson.isNullable(field.type())) {
            if (!field.type().name().toString().equals("boolean")) {
                object.addRequired(field.name());
            }
        } else if (value.getRef() == null) {
            value.addType(SchemaType.NULL);
        } else {
            object.addProperty(
                    field.name(),
                    OASFactory.createSchema()
                            .addAnyOf(value)
                            .addAnyOf(OASFactory.createSchema().addType(SchemaType.NULL)));
        }
    }

    private void gather(Type type) {
        if (type.kind() == Type.Kind.PARAMETERIZED_TYPE) {
            type.asParameterizedType().arguments().forEach(this::gather);
        }
        ClassInfo found =
                type.name().toString().startsWith("io.crosspatch.") ? classes.getClassByName(type.name()) : null;
        if (found != null && found.isRecord() && records.putIfAbsent(found.name(), found) == null) {
            found.recordComponents().forEach(field -> gather(field.type()));
        }
    }
}
