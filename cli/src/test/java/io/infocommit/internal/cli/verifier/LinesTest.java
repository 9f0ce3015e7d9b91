package io.infocommit.internal.cli.verifier;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LinesTest {
    @Test
    void aLineOfAStreamThatDoesNotDecodeSpoilsNoOther() {
        var original = System.in;
        System.setIn(new ByteArrayInputStream("a\r\nb\u00ff\r\n\nc".getBytes(StandardCharsets.ISO_8859_1)));
        try {
            var lines = Lines.ofStandardInput(Optional.empty());

            assertThat(Stream.generate(lines::next)
                            .takeWhile(some -> !some.isEmpty())
                            .flatMap(List::stream))
                    .containsExactly(
                            new Lines.Line("a", true),
                            new Lines.Line("b", false),
                            new Lines.Line("", true),
                            new Lines.Line("c", true));
        } finally {
            System.setIn(original);
        }
    }
}
