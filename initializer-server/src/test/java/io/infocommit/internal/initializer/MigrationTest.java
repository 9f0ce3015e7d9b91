package io.infocommit.internal.initializer;

import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.internal.field.Entropy;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.party.codec.Codec;
import io.infocommit.internal.server.store.Database;
import io.infocommit.internal.server.store.Schema;
import io.infocommit.internal.server.store.TestDatabase;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class MigrationTest {
    @ParameterizedTest
    @EnumSource
    void whatTheLastReleaseReplacedCountsFromTheMigration(TestDatabase.Kind kind, @TempDir Path folder)
            throws SQLException {
        var released = new Schema(
                Role.INITIALIZER,
                Schema.load(Role.INITIALIZER, Pins.class).migrations().subList(0, 2));
        List<String> ids = Stream.generate(Ids::draw).limit(4).toList();
        // The first is retired, and the second has the data of the last.
        byte[][] fingerprints = {{}, {1}, {2}, {1}};
        byte[] description = Codec.encode(PinsSuite.DESCRIPTION).toByteArray();
        try (var database = new TestDatabase(kind, folder)) {
            try (var old = Database.open(database.engine(Role.INITIALIZER), released)) {
                old.change(sql -> {
                    for (int i = 0; i < ids.size(); i++) {
                        sql.update(
                                "INSERT INTO versions VALUES ('prover', 'f', ?, ?, ?, ?, ?, ?, 0)",
                                i + 1,
                                ids.get(i),
                                i < 2 ? 0 : 1,
                                i == 0 ? 1 : 0,
                                i == 0 ? new byte[0] : description,
                                fingerprints[i]);
                    }
                });
            }
            InstantSource later = InstantSource.offset(InstantSource.system(), Duration.ofHours(5));

            try (var pins = new Pins(database.engine(Role.INITIALIZER), Entropy.system(), later)) {
                assertThat(ids.stream().map(id -> pins.standing(PinsSuite.NAME, id)))
                        .map(standing -> standing.state() + " " + standing.age().toHours())
                        .containsExactly("replaced 5", "current 0", "replaced 5", "current 0");
                assertThat(pins.list()).map(version -> version.pin().vouched()).containsExactly(false, true, true);
            }
        }
    }
}
