package io.infocommit.internal.party;

import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.remedy.Setting;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.ClosedChannelException;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class FailureTest {
    private final IOException full = new IOException("No space left on device");

    @Test
    void aWrappedErrorKeepsThePlaceThatItsWrapperNames() {
        Failure failure =
                Failure.of(new UncheckedIOException("Cannot keep a working file in data: " + full.getMessage(), full));

        assertThat(failure.reason()).isEqualTo(Reason.STORAGE_FAILED);
        assertThat(failure)
                .hasMessage(
                        "Cannot keep a working file in data: No space left on device. Free some disk space, and try again.");
    }

    @Test
    void aWrapperThatAddsNothingIsLeftOut() {
        assertThat(Failure.of(new UncheckedIOException(full)))
                .hasMessage("No space left on device. Free some disk space, and try again.");
    }

    @Test
    void aFilesNameDoesNotPassForAFullDisk() {
        var wrapped = new UncheckedIOException("quota.csv could not be read", new IOException("Input/output error"));

        assertThat(Failure.of(wrapped)).hasMessage("quota.csv could not be read.");
    }

    @Test
    void aWrappedBadPathIsStillBadInput() {
        var wrapped = new UncheckedIOException("Cannot keep a working file", new AccessDeniedException("data"));

        assertThat(Failure.of(wrapped).reason()).isEqualTo(Reason.BAD_INPUT);
    }

    static Stream<Arguments> withNoMessage() {
        return Stream.of(
                Arguments.of(new ClosedChannelException(), "The file or connection was closed."),
                Arguments.of(new EOFException(), "The data ended early."),
                Arguments.of(new IOException(" "), "Unexpected IOException."),
                Arguments.of(new DirectoryNotEmptyException("out"), "out: Directory not empty."),
                Arguments.of(new NoSuchFileException(null), "A path does not exist. Check the path."));
    }

    @ParameterizedTest
    @MethodSource("withNoMessage")
    void anExceptionWithNoMessageIsToldByItsType(IOException thrown, String message) {
        assertThat(Failure.of(thrown)).hasMessage(message);
    }

    @Test
    void aFullDiskIsToldBehindAnyLengthOfPath() {
        assertThat(Failure.of(new FileSystemException("a/".repeat(200), null, "No space left on device")))
                .hasMessageEndingWith("Free some disk space, and try again.");
    }

    static Stream<Failure> ofTheServersOwn() {
        return Stream.of(
                Failure.of(new OutOfMemoryError()),
                Failure.of(new IllegalStateException()),
                Failure.of(new IOException("No space left on device")),
                new Failure(Reason.BAD_STATE, "Damaged.", Remedy.SERVE_BACKUP.with()),
                new Failure(Reason.UNREACHABLE, "No prover.", Remedy.START_SERVER.with(Role.PROVER)),
                new Failure(Reason.WRONG_IDENTITY, "Another.", Remedy.NAME_SERVER.with(Setting.PROVER, "b=b:1")));
    }

    @ParameterizedTest
    @MethodSource("ofTheServersOwn")
    void aCallerHearsWhoseFaultItIsAndNoFixThatOnlyTheServerCanApply(Failure own) {
        Failure heard = own.forCallerOf(Role.PROVER);

        assertThat(heard).hasMessage(own.getMessage());
        assertThat(heard.reason()).isEqualTo(own.reason());
        assertThat(heard.fixes()).containsExactly(Remedy.TELL_OPERATOR.with(Role.PROVER));
        assertThat(heard.forCallerOf(Role.INITIALIZER).fixes()).isEqualTo(heard.fixes());
    }

    @Test
    void aRefusalKeepsItsFixes() {
        var refusal = new Failure(Reason.LIMIT_EXCEEDED, "Too many.", Remedy.FEWER_QUERIES.with(7));

        assertThat(refusal.forCallerOf(Role.PROVER)).isSameAs(refusal);
    }
}
