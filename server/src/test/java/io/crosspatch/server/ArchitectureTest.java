package io.crosspatch.server;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Arrays;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the module arrows of docs/architecture.md. */
class ArchitectureTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .withImportOption(location -> !location.contains("-tests.jar"))
            .importPackages("io.crosspatch");

    @ParameterizedTest
    @CsvSource({
        "core, core",
        "transport, core.time core.config core.fault",
        "transcoding, core",
        "mcptt, core transport",
        "p25, core transport",
        "tetra, core transport",
        "analog, core transport",
        "routes, core",
        "control, core transport transcoding",
        "simulator, transport mcptt.wire p25.wire tetra.wire analog.wire analog.signal core.time core.fault core.voice"
    })
    void aModuleUsesOnlyWhatItMay(String module, String allowed) {
        noClasses()
                .that()
                .resideInAPackage(packages(module)[0])
                .should()
                .dependOnClassesThat(resideInAnyPackage("io.crosspatch..")
                        .and(not(resideInAnyPackage(packages(module + " " + allowed)))))
                .check(PRODUCT);
    }

    @ParameterizedTest
    @CsvSource({
        "org.apache.camel.., routes control server",
        "io.netty.., transport",
        "gov.nist.., transport",
        "javax.sip.., transport",
        "com.sun.jna.., transcoding server.launch",
        "io.quarkus.., server"
    })
    void aLibraryStaysWhereItBelongs(String library, String modules) {
        noClasses()
                .that()
                .resideOutsideOfPackages(packages(modules))
                .should()
                .dependOnClassesThat()
                .resideInAPackage(library)
                .check(PRODUCT);
    }

    @Test
    void theCoreHasNoFrameworkSocketFileThreadOrClock() {
        classes()
                .that()
                .resideInAPackage("io.crosspatch.core..")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage("io.crosspatch.core..", "java.lang..", "java.util..", "java.io", "org.jspecify..")
                .check(PRODUCT);
        noClasses()
                .that()
                .resideInAPackage("io.crosspatch.core..")
                .should()
                .dependOnClassesThat()
                .haveNameMatching(
                        "java\\.lang\\.(System|Thread)|java\\.io\\.(?!IOException|Serializable).*|java\\.util\\.concurrent\\.(?!Executor$).*")
                .check(PRODUCT);
    }

    @Test
    void onlyOneClassOfTheGatewayNamesTheAdapters() {
        noClasses()
                .that()
                .resideInAnyPackage(packages("server.config server.gateway"))
                .and()
                .doNotHaveSimpleName("Technologies")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(packages("mcptt p25 tetra analog simulator"))
                .check(PRODUCT);
    }

    @Test
    void weUseNoReflection() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .resideInAPackage("java.lang.reflect..")
                .check(PRODUCT);
    }

    @Test
    void modulesFormNoCycle() {
        slices().matching("io.crosspatch.(*)..").should().beFreeOfCycles().check(PRODUCT);
    }

    /** The null checker passes over a package that is not marked. */
    @Test
    void everyPackageIsNullMarked() {
        assertThat(PRODUCT.stream().map(JavaClass::getPackage).distinct())
                .isNotEmpty()
                .allMatch(one -> one.isAnnotatedWith(NullMarked.class));
    }

    private static String[] packages(String modules) {
        return Arrays.stream(modules.split(" "))
                .map(name -> "io.crosspatch." + name + "..")
                .toArray(String[]::new);
    }
}
