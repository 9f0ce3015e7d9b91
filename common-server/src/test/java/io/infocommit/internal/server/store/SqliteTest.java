package io.infocommit.internal.server.store;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infocommit.internal.party.Role;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SqliteTest {
    private static final Schema SCHEMA = new Schema(Role.PROVER, List.of("""
            CREATE TABLE owners (name TEXT PRIMARY KEY);
            CREATE TABLE counts (owner TEXT REFERENCES owners (name), spent BIGINT DEFAULT 0);
            """));

    @ParameterizedTest
    @CsvSource({"spent, rpent", "DEFAULT 0, DEFAULT 1", "REFERENCES owners, REFERENCES nwners"})
    void aFlippedBitInADefinitionIsDamageAndAnOperatorsOwnTableIsNot(String before, String after, @TempDir Path folder)
            throws IOException {
        var engine = new Sqlite(folder, Role.PROVER);
        try (var database = Database.open(engine, SCHEMA)) {
            database.change(sql -> sql.execute("CREATE TABLE notes (text TEXT)"));
            assertThatCode(database::checkIntegrity).doesNotThrowAnyException();
        }

        Files.writeString(
                engine.file(), Files.readString(engine.file(), ISO_8859_1).replace(before, after), ISO_8859_1);

        try (var database = Database.open(engine, SCHEMA)) {
            assertThatThrownBy(database::checkIntegrity).hasMessageContaining("the definition of a table has changed");
        }
    }
}
