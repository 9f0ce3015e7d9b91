package io.infocommit.internal.server.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.internal.party.Failure;
import java.sql.SQLException;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PostgresTest {
    @ParameterizedTest
    @CsvSource({
        "Could not open SSL root certificate file root.crt., 2, sslrootcert",
        "SSL error: (certificate_unknown) PKIX path building failed, 2, sslrootcert",
        "The hostname db could not be verified by hostnameverifier PgjdbcHostnameVerifier., 2, sslrootcert",
        "SSL error: Remote host terminated the handshake, 5, Try again"
    })
    void aServerThatCannotBeTrustedIsNotTakenForAnOutage(String message, int exitCode, String advice) {
        var database = new Postgres("jdbc:postgresql://db.example/prover", Optional.empty());

        Failure failure = database.explain(new SQLException(message, "08006"));

        assertThat(failure.exitCode()).isEqualTo(exitCode);
        assertThat(failure).hasMessageContaining(advice);
    }
}
