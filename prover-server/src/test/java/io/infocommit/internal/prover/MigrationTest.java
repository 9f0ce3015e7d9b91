package io.infocommit.internal.prover;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infocommit.internal.party.Role;
import io.infocommit.internal.party.codec.Codec;
import io.infocommit.internal.prover.access.Grant;
import io.infocommit.internal.prover.access.Scope;
import io.infocommit.internal.server.store.Database;
import io.infocommit.internal.server.store.Schema;
import io.infocommit.internal.server.store.Sql;
import io.infocommit.internal.server.store.TestDatabase;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What earlier releases stored opens with the same access. */
class MigrationTest {
    @ParameterizedTest
    @CsvSource({"SQLITE, 1", "SQLITE, 2", "POSTGRES, 1", "POSTGRES, 2"})
    void whatWasOpenStaysOpenAndEveryRuleAndCapStays(TestDatabase.Kind kind, int version, @TempDir Path data)
            throws SQLException {
        List<String> scripts = Schema.load(Role.PROVER, ProverState.class).migrations();
        try (var database = new TestDatabase(kind, data)) {
            try (var old =
                    Database.open(database.engine(Role.PROVER), new Schema(Role.PROVER, scripts.subList(0, version)))) {
                old.change(sql -> store(sql, version));
            }
            try (var state =
                    new ProverState(data, database.engine(Role.PROVER), StoreSuite.LIMITS, InstantSource.system())) {
                List<String> names = List.of("verifier", "amy", "bob", "eve");
                assertThat(names).filteredOn(state.access().of("open")::admits).containsOnly("verifier", "amy", "bob");
                assertThat(names)
                        .filteredOn(state.access().of("closed")::admits)
                        .containsOnly("amy", "bob");
                assertThat(state.access().of("closed").of("amy").scope()).isEqualTo(Scope.LISTED);
                assertThat(state.access().points("closed", "amy")).containsOnly("7");

                StoredPolynomial closed = state.catalog().named("closed");
                assertThat(closed.reading()).isEmpty();
                assertThat(state.ledger().capLeft(closed, "amy")).hasValue(5);
                assertThat(state.ledger().capLeft(closed, "bob")).hasValue(version == 1 ? 5 : 9);
                assertThat(state.ledger().totals("t"))
                        .as("the greater of the rows, and of half of the index entries")
                        .isEqualTo(version == 1 ? Map.of() : Map.of("amy", 4L, "bob", 5L));
                assertThatThrownBy(() -> state.access()
                                .allow(state.catalog().named("open"), List.of(Grant.bare(StoreSuite.verifier("eve")))))
                        .hasMessageContaining("An earlier release denied");
            }
        }
    }

    private static void store(Sql sql, int version) throws SQLException {
        byte[] description = Codec.encode(StoreSuite.DESCRIPTION).toByteArray();
        String polynomial =
                "INSERT INTO polynomials (name, id, description, privacy, max_leak, restricted) VALUES (?, ?, ?, 'exact', 5, ?)";
        sql.update(polynomial, "open", "1", description, 0);
        sql.update(polynomial, "closed", "2", description, 1);
        sql.update("INSERT INTO access VALUES ('1', 'eve', 'DENIED'), ('2', 'amy', 'LISTED'), ('2', 'bob', 'ALLOWED')");
        sql.update("INSERT INTO listed_questions VALUES ('2', 'amy', '7')");
        if (version > 1) {
            sql.update("INSERT INTO caps VALUES ('2', 'bob', 9)");
            sql.update("INSERT INTO accounts VALUES ('t', 'amy', 1, 7), ('t', 'bob', 5, 6)");
        }
    }
}
