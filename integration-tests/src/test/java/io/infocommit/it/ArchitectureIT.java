package io.infocommit.it;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.infocommit.it.support.Checkout;
import io.infocommit.verifier.KeyStorage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The arrows of docs/contributing/architecture.md. */
class ArchitectureIT {
    private static final String INTERNAL = "io.infocommit.internal.";
    private static final JavaClasses CODE = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("io.infocommit.internal", "io.infocommit.verifier", "io.infocommit.scheme");

    @ParameterizedTest
    @CsvSource({
        "base, base",
        "field, field",
        "remedy, remedy",
        "protocol, protocol remedy field",
        "input, input protocol remedy field",
        "party, party protocol remedy field",
        "server, server party protocol remedy field",
        "initializer, initializer server party protocol remedy field",
        "prover, prover server party protocol remedy field",
        "verifier, verifier party protocol remedy field",
        "folders, folders verifier party protocol remedy field"
    })
    void aModuleUsesOnlyThoseBelowIt(String module, String allowed) {
        List<String> mayUse = List.of(allowed.split(" ", -1));
        String[] others = Stream.of(
                        "field",
                        "remedy",
                        "protocol",
                        "input",
                        "party",
                        "server",
                        "initializer",
                        "prover",
                        "verifier",
                        "folders",
                        "cli")
                .filter(other -> !mayUse.contains(other))
                .map(other -> INTERNAL + other + "..")
                .toArray(String[]::new);

        noClasses()
                .that()
                .resideInAPackage(INTERNAL + module + "..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(others)
                .check(CODE);
    }

    @Test
    void packagesHaveNoCycles() {
        // The public package wraps the internal ones, and lends them this one interface.
        slices().matching("io.infocommit.(**)")
                .should()
                .beFreeOfCycles()
                .ignoreDependency(DescribedPredicate.alwaysTrue(), JavaClass.Predicates.equivalentTo(KeyStorage.class))
                .check(CODE);
    }

    @Test
    void theProtocolIsPure() {
        classes()
                .that()
                .resideInAPackage(INTERNAL + "protocol..")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(
                        "",
                        INTERNAL + "protocol..",
                        INTERNAL + "field..",
                        INTERNAL + "base..",
                        INTERNAL + "remedy",
                        "java.lang..",
                        "java.math",
                        "java.nio",
                        "java.nio.charset",
                        "java.security",
                        "java.text",
                        "java.time",
                        "java.util..",
                        "org.jspecify..")
                .check(CODE);
        noClasses()
                .that()
                .resideInAPackage(INTERNAL + "protocol..")
                .should()
                .callMethodWhere(DescribedPredicate.describe(
                        "it reads the clock",
                        call -> call.getTargetOwner().getPackageName().equals("java.time")
                                && call.getName().matches("now|system.*")))
                .check(CODE);
    }

    @Test
    void theLibraryUsesOnlyTheProtocolAndDoesNoInputOrOutput() {
        classes()
                .that()
                .resideInAPackage("io.infocommit.scheme")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(
                        "",
                        "io.infocommit.scheme",
                        INTERNAL + "protocol..",
                        INTERNAL + "field",
                        INTERNAL + "base",
                        INTERNAL + "remedy",
                        "java.lang..",
                        "java.math",
                        "java.nio",
                        "java.nio.charset",
                        "java.util",
                        "java.util.function",
                        "java.util.random",
                        "java.util.stream",
                        "java.util.zip",
                        "org.jspecify..")
                .check(CODE);
    }

    @Test
    void theFourAlgorithmsKnowNothingOfEncodingsOrTerms() {
        noClasses()
                .that()
                .resideInAPackage(INTERNAL + "protocol")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(INTERNAL + "protocol.encoding", INTERNAL + "protocol.terms")
                .check(CODE);
    }

    /** The jobs are storage, folders, tables, keyed tables, models and blobs. The core is all else below the front ends. */
    @Test
    void theCoreKnowsAJobOnlyAsAnEncodingOrWhereAPartyIsWiredTogether() {
        var job = JavaClass.Predicates.resideInAnyPackage(
                        INTERNAL + "prover.lookups",
                        INTERNAL + "prover.uploads",
                        INTERNAL + "verifier.storage",
                        INTERNAL + "verifier.lookup",
                        INTERNAL + "folders..")
                .or(
                        named(
                                "(Archive|Table|CellTable|KeyedTable|Model|Features|Blob)Encoding|Archives|ArchiveRows|KeyHash|RowKeys|RowCodec|Monomials|Category"))
                .or(named("GrpcStorage|UploadKey\\w*"));
        var core = JavaClass.Predicates.resideInAPackage(INTERNAL + ".")
                .and(JavaClass.Predicates.resideOutsideOfPackages(INTERNAL + "cli..", INTERNAL + "input.."))
                .and(DescribedPredicate.not(job));

        assertThat(CODE.that(core).stream()
                        .flatMap(origin -> origin.getDirectDependenciesFromSelf().stream())
                        .filter(use -> job.test(use.getTargetClass()))
                        .map(use -> outerName(use.getOriginClass()) + " -> " + outerName(use.getTargetClass()))
                        .distinct())
                .contains("Codec -> BlobEncoding")
                .allMatch(Pattern.compile(String.join(
                                "|",
                                "((Model)?Codec|Layout) -> \\w+Encoding",
                                "(Encoding|ModelCodec) -> Category",
                                "Queries -> LookUps",
                                "(ProverState|ProverService) -> (Uploads|Quotas|Export|StorageService)",
                                "Grpc(Servers|Prover) -> GrpcStorage",
                                "Client -> (Storage|UploadKey)",
                                "StorageApi -> UploadKey",
                                "(Key|KeyCodec|NamedKey) -> UploadKey",
                                "KeyCodec -> UploadKeyCodec"))
                        .asMatchPredicate());
    }

    private static DescribedPredicate<JavaClass> named(String regex) {
        return DescribedPredicate.describe(
                regex,
                type -> type.getPackageName().startsWith(INTERNAL)
                        && outerName(type).matches(regex));
    }

    private static String outerName(JavaClass type) {
        return type.getEnclosingClass().map(ArchitectureIT::outerName).orElse(type.getSimpleName());
    }

    @Test
    void onlyTheGrpcPackageOfTheVerifierKnowsTheNetwork() {
        noClasses()
                .that()
                .resideInAnyPackage(
                        INTERNAL + "verifier",
                        INTERNAL + "verifier.client",
                        INTERNAL + "verifier.session",
                        INTERNAL + "verifier.keys",
                        INTERNAL + "verifier.lookup",
                        INTERNAL + "verifier.storage")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("io.grpc..", "io.infocommit.v1..", INTERNAL + "party.tls")
                .orShould()
                .dependOnClassesThat()
                .haveSimpleName("Peer")
                .check(CODE.that(DescribedPredicate.not(JavaClass.Predicates.simpleNameEndingWith("KeyCodec"))));
    }

    /** common-input serves only the command line, so it may name that one's flags. */
    @Test
    void theCoreNamesNoFlagOrCommand() throws IOException {
        assertThat(coreLines("\"[^\"]*((?<![-\\w])--[a-z]|`infocommit|INFOCOMMIT_)"))
                .isEmpty();
    }

    @Test
    void theCoreAsksALevelWhatItDoesAndNeverWhichItIs() throws IOException {
        assertThat(coreLines("[=!]= Privacy\\.")).isEmpty();
    }

    private static List<String> coreLines(String pattern) throws IOException {
        var found = new ArrayList<String>();
        for (String module : List.of(
                "common-field",
                "common-protocol",
                "scheme",
                "common-party",
                "common-server",
                "initializer-server",
                "prover-server",
                "verifier-client",
                "verifier-folders")) {
            try (var files = Files.walk(Checkout.ROOT.resolve(module).resolve("src/main/java"))) {
                for (Path file : files.filter(Files::isRegularFile).toList()) {
                    Files.readAllLines(file).stream()
                            .filter(Pattern.compile(pattern).asPredicate())
                            .forEach(found::add);
                }
            }
        }
        return found;
    }

    /** Such a message may be null. {@code Peer} only matches one against a pattern, and the others that are let off have a default. */
    @Test
    void onlyPrintableWordsAnotherLibrarysException() {
        noClasses()
                .that()
                .haveNameNotMatching(".*\\.(Printable|Peer|ErrorPrinter)")
                .should()
                .accessTargetWhere(DescribedPredicate.describe(
                        "it is the message of another library's exception",
                        access -> access.getName().matches("get(Localized)?Message")
                                && !access.getOrigin().getName().matches("getMessage|unwrapped")
                                && access.getTargetOwner().isAssignableTo(Throwable.class)
                                && !access.getTargetOwner().getPackageName().startsWith("io.infocommit")))
                .check(CODE);
    }

    @Test
    void noPartyCanLie() {
        noClasses()
                .that()
                .resideOutsideOfPackages(INTERNAL + "protocol.study", INTERNAL + "cli.explain", INTERNAL + "cli.plan")
                .should()
                .dependOnClassesThat()
                .resideInAPackage(INTERNAL + "protocol.study")
                .check(CODE);
    }
}
