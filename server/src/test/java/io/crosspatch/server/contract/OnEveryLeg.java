package io.crosspatch.server.contract;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.ArgumentsProvider;
import org.junit.jupiter.params.provider.ArgumentsSource;
import org.junit.jupiter.params.support.ParameterDeclarations;

/** Runs a test for each {@link LegKind} under {@code make faults}, and for a fixed sample of them otherwise. */
@Target(ElementType.METHOD)
@Retention(RetentionPolicy.RUNTIME)
@ParameterizedTest
@ArgumentsSource(OnEveryLeg.Kinds.class)
@interface OnEveryLeg {
    LegKind[] sample();

    /** Those to which the fault cannot happen. */
    LegKind[] except() default {};

    /** If any are named, the fault can happen to no others. */
    LegKind[] only() default {};

    final class Kinds implements ArgumentsProvider {
        @Override
        public Stream<Arguments> provideArguments(ParameterDeclarations parameters, ExtensionContext context) {
            OnEveryLeg legs = context.getRequiredTestMethod().getAnnotation(OnEveryLeg.class);
            return Stream.of(FaultContract.FULL ? LegKind.values() : legs.sample())
                    .filter(kind -> !List.of(legs.except()).contains(kind))
                    .filter(kind ->
                            legs.only().length == 0 || List.of(legs.only()).contains(kind))
                    .map(Arguments::of);
        }
    }
}
