package io.crosspatch.server.api;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.CoercionAction;
import com.fasterxml.jackson.databind.cfg.CoercionInputShape;
import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.databind.introspect.AnnotatedConstructor;
import com.fasterxml.jackson.databind.introspect.AnnotatedParameter;
import com.fasterxml.jackson.databind.introspect.NopAnnotationIntrospector;
import com.fasterxml.jackson.databind.type.LogicalType;
import io.quarkus.jackson.ObjectMapperCustomizer;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.jboss.jandex.Index;
import org.jboss.jandex.RecordComponentInfo;
import org.jboss.jandex.Type;
import org.jspecify.annotations.Nullable;

/** Holds a request's body to its record: no unknown field, no guess at a type, and null only where it is declared. */
@Singleton
public class StrictJson implements ObjectMapperCustomizer {
    @Override
    public void customize(ObjectMapper mapper) {
        mapper.enable(
                        DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES,
                        DeserializationFeature.FAIL_ON_TRAILING_TOKENS,
                        DeserializationFeature.FAIL_ON_NUMBERS_FOR_ENUMS)
                .disable(DeserializationFeature.ACCEPT_FLOAT_AS_INT)
                .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION);
        // A whole number may still stand for text, since a talkgroup's address is both.
        mapper.coercionConfigFor(LogicalType.Textual)
                .setCoercion(CoercionInputShape.Boolean, CoercionAction.Fail)
                .setCoercion(CoercionInputShape.Float, CoercionAction.Fail);
        mapper.coercionConfigFor(LogicalType.Boolean)
                .setCoercion(CoercionInputShape.Integer, CoercionAction.Fail)
                .setCoercion(CoercionInputShape.String, CoercionAction.Fail);
        mapper.setConfig(mapper.getDeserializationConfig().withAppendedAnnotationIntrospector(new Nullness()));
    }

    static boolean isNullable(Type type) {
        return type.annotations().stream()
                .anyMatch(mark -> mark.name().toString().equals(Nullable.class.getName()));
    }

    /** Jackson cannot see JSpecify's marks, which are on types, so Jandex reads them from the record's class file. */
    private static final class Nullness extends NopAnnotationIntrospector {
        private static final long serialVersionUID = 1L;

        @Override
        public JsonSetter.Value findSetterInfo(Annotated annotated) {
            if (!(annotated instanceof AnnotatedParameter parameter)
                    || !(parameter.getOwner() instanceof AnnotatedConstructor constructor)) {
                return JsonSetter.Value.empty();
            }
            List<RecordComponentInfo> components = componentsOf(constructor.getDeclaringClass());
            if (components.size() != constructor.getParameterCount()) {
                return JsonSetter.Value.empty();
            }
            Type type = components.get(parameter.getIndex()).type();
            // A flag that is left out is false.
            boolean optional = isNullable(type) || parameter.getRawType() == boolean.class;
            boolean holdsNoNull = type.kind() == Type.Kind.PARAMETERIZED_TYPE
                    && type.asParameterizedType().arguments().stream().noneMatch(StrictJson::isNullable);
            return JsonSetter.Value.construct(
                    optional ? Nulls.DEFAULT : Nulls.FAIL, holdsNoNull ? Nulls.FAIL : Nulls.DEFAULT);
        }

        private static List<RecordComponentInfo> componentsOf(Class<?> type) {
            try {
                return type.isRecord() && type.getName().startsWith("io.crosspatch.")
                        ? Index.singleClass(type).recordComponentsInDeclarationOrder()
                        : List.of();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}
