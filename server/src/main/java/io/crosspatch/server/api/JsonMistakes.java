package io.crosspatch.server.api;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.exc.InputCoercionException;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.exc.InvalidNullException;
import com.fasterxml.jackson.databind.exc.MismatchedInputException;
import com.fasterxml.jackson.databind.exc.UnrecognizedPropertyException;
import io.crosspatch.control.Json;
import io.crosspatch.control.Refusal;
import io.crosspatch.core.config.Spelling;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Says what is wrong with a body in the sender's terms. Jackson's own words name classes, and may quote a password. */
final class JsonMistakes {
    private JsonMistakes() {}

    static Refusal explain(JacksonException failure) {
        if (failure.getCause() instanceof Refusal refusal) {
            return refusal;
        }
        String field = failure instanceof JsonMappingException mapping ? pathOf(mapping) : "";
        String subject = field.isEmpty() ? "the body" : "'" + field + "'";
        if (failure instanceof UnrecognizedPropertyException unknown) {
            List<String> known = unknown.getKnownPropertyIds().stream()
                    .map(String::valueOf)
                    .sorted()
                    .toList();
            return mistake(
                    field, "there is no field called " + subject, Spelling.advice(unknown.getPropertyName(), known));
        }
        if (failure instanceof InvalidNullException) {
            return mistake(field, subject + " is missing or null", "give it a value");
        }
        if (failure instanceof MismatchedInputException mismatch) {
            Class<?> type = mismatch.getTargetType();
            boolean isChoice = type != null && type.isEnum();
            return mistake(
                    field,
                    subject + (isChoice ? " has no such value" : " is of the wrong type"),
                    "give " + (field.isEmpty() ? "one JSON object" : expected(type)));
        }
        if (failure.getCause() instanceof InputCoercionException) {
            return mistake(field, subject + " is out of range", "give a smaller number");
        }
        if (failure instanceof JsonMappingException && !(failure.getCause() instanceof JacksonException)) {
            return mistake(field, subject + " cannot be used", "see /api/v1/openapi for what it takes");
        }
        JsonLocation at = failure.getLocation();
        String place = at == null ? "" : "line " + at.getLineNr() + ", column " + at.getColumnNr();
        return mistake(
                place,
                "the body is not valid JSON" + (at == null ? "" : " at " + place),
                "check its quotes, commas and brackets, and that no field is there twice");
    }

    /** As JSON writes them. */
    static List<String> wordsOf(Class<?> choice) {
        return Stream.of(choice.getEnumConstants())
                .map(constant -> Json.read(Json.write(constant), String.class))
                .toList();
    }

    private static String expected(@Nullable Class<?> type) {
        if (type == null) {
            return "what /api/v1/openapi describes";
        } else if (type.isEnum()) {
            return "one of " + String.join(", ", wordsOf(type));
        } else if (type == boolean.class || type == Boolean.class) {
            return "true or false";
        } else if (type == double.class || type == Double.class) {
            return "a number";
        } else if (type.isPrimitive() || Number.class.isAssignableFrom(type)) {
            return "a whole number";
        } else if (type == Instant.class) {
            return "a time such as 2030-01-31T12:00:00Z";
        } else if (type.isArray() || Collection.class.isAssignableFrom(type)) {
            return "a list";
        }
        return type == String.class ? "text" : "an object";
    }

    private static String pathOf(JsonMappingException failure) {
        return failure.getPath().stream()
                .map(step -> step.getFieldName() == null ? "[" + step.getIndex() + "]" : "." + step.getFieldName())
                .collect(Collectors.joining())
                .replaceFirst("^\\.", "");
    }

    private static Refusal mistake(String where, String cause, String fix) {
        return new Refusal(
                Refusal.Kind.INVALID,
                cause + "; " + fix,
                List.of(new Refusal.Mistake(where.isEmpty() ? "the body" : where, cause, fix)));
    }
}
