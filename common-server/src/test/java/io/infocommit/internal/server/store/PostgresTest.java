package io.infocommit.internal.server.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infocommit.internal.base.BadInputException;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Optional;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;
import java.util.logging.StreamHandler;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.postgresql.Driver;
import org.postgresql.jdbc.SslMode;

class PostgresTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            db/p                                      | verify-full
            10.0.0.1:5433/p?user=u                    | verify-full
            [2001:db8::1]:5432/p                      | verify-full
            localhost.example,127.0.0.1.example/p     | verify-full verify-full
            db/p?ssl=false&SSLMODE=disable            | verify-full
            LocalHost,127.0.0.2:5433,[::1]:5432/p     | prefer prefer prefer
            localhost/p?ssl=true                      | verify-full
            a,127.0.0.1,b:5433/p                      | verify-full prefer verify-full
            a,127.0.0.1/p?sslmode=disable             | disable disable
            a,127.0.0.1/p?user=u&sslmode=require      | require require
            """)
    void eachHostOffLoopbackIsVerifiedUnlessTheUrlSaysOtherwise(String rest, String modes) throws SQLException {
        String url = "jdbc:postgresql://" + rest;
        var chosen = new ArrayList<String>();
        for (String host : new Postgres(url, Optional.empty()).urlOfEachHost()) {
            chosen.add(SslMode.of(Driver.parseURL(host, Driver.parseURL(url, null))).value);
        }
        assertThat(String.join(" ", chosen)).isEqualTo(modes);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "db/prover",
                "db:5433/prover?",
                "a,b:5433/pro%20ver?user=u&&ssl",
                "[::1]:5432/prover?password=a%26b#c?password=d",
                "db/prover?service=unknown&host=a,b&port=x",
                "db/prover?user=u&sslpassword=secret&options=-c%20x=y"
            })
    void showsAUrlWithoutItsParameters(String rest) {
        assertThat(new Postgres("jdbc:postgresql://" + rest, Optional.empty()))
                .hasToString("jdbc:postgresql://" + rest.replaceFirst("\\?.*", ""));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "u:secret@db/prover",
                "db?password=secret",
                "db/a/b?password=secret",
                "db/prover;password=secret",
                "db/prover?user=u;password=secret",
                "db/prover?ssl&user=u?PASSWORD=secret",
                "db/prover?password=secret%",
                "db:99999/prover?password=secret",
                "db/prover%?password=secret"
            })
    void refusesAMistypedUrlAndKeepsItsPasswordFromTheDriversLog(String rest) {
        var logged = new ByteArrayOutputStream();
        var handler = new StreamHandler(logged, new SimpleFormatter());
        handler.setLevel(Level.INFO);
        Logger driver = Logger.getLogger("org.postgresql");
        driver.addHandler(handler);
        try {
            assertThatThrownBy(() -> new Postgres("jdbc:postgresql://" + rest, Optional.empty()))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageNotContaining("secret")
                    .hasNoCause();
        } finally {
            driver.removeHandler(handler);
            handler.close();
        }
        assertThat(logged.toString(StandardCharsets.UTF_8)).doesNotContain("secret");
    }
}
