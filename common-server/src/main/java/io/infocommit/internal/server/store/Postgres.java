package io.infocommit.internal.server.store;

import com.zaxxer.hikari.HikariConfig;
import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.remedy.Remedy;
import java.io.FileNotFoundException;
import java.net.InetAddress;
import java.security.cert.CertificateException;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.postgresql.Driver;

/** A PostgreSQL database, which replicas share. No password stays in its URL, since libraries log URLs. */
public final class Postgres implements Engine {
    /** The part that may be shown. The driver would take {@code USER:PASSWORD@HOST} for a host, and quote it. */
    private static final Pattern ADDRESS = Pattern.compile("jdbc:postgresql://[\\w.,:\\[\\]-]+/[\\w.%-]+");

    /** After a wrong separator, the password would be part of the user's name, which the server's errors quote. */
    private static final Pattern PASSWORD_IN_A_VALUE = Pattern.compile("(^|&)(?!password=)[^&=]*=[^&]*(?i:password=)");

    /** Parameters that would name another server than the address does. They are ignored. */
    private static final Pattern REDIRECTION = Pattern.compile("(?<=^|&)(?i:service|(pg)?(host|port|dbname))=[^&]*");

    /** Any number, as long as every replica uses it. */
    private static final long SCHEMA_LOCK = 0x696e666f636f6d6dL;

    private final String url;
    private final Properties properties;

    public Postgres(String url, Optional<String> password) {
        String[] parts = url.split("\\?", 2);
        this.url = parts[0];
        String query = parts.length == 1 ? "" : REDIRECTION.matcher(parts[1]).replaceAll("");
        var defaults = new Properties();
        defaults.setProperty("ApplicationName", "infocommit");
        defaults.setProperty("connectTimeout", "3");
        defaults.setProperty("loginTimeout", "5");
        defaults.setProperty("socketTimeout", "30");
        defaults.setProperty("targetServerType", "primary");
        defaults.setProperty("tcpKeepAlive", "true");
        defaults.setProperty("reWriteBatchedInserts", "true");
        // Or the parser would read ~/.pgpass now, once, and not for each new connection.
        defaults.setProperty("password", "");
        // The driver logs a URL whose address it cannot parse, so it sees the parameters only after a good one.
        boolean usable = ADDRESS.matcher(this.url).matches()
                && !PASSWORD_IN_A_VALUE.matcher(query).find();
        Properties parsed = usable ? Driver.parseURL(this.url + "?" + query, defaults) : null;
        if (parsed == null) {
            throw new BadInputException("The database's URL cannot be used.", Remedy.WRITE_DATABASE_URL.with());
        }
        properties = parsed;
        properties.remove("password", "");
        password.ifPresent(secret -> properties.setProperty("password", secret));
        // The detail of an error can quote a row, and a pin's row is secret.
        properties.setProperty("logServerErrorDetail", "false");
    }

    @Override
    public HikariConfig connect() {
        var config = new HikariConfig();
        // A source of our own, because the pool's debug log lists the properties that it is given.
        config.setDataSource(new FailoverDataSource(urlOfEachHost(), properties));
        config.setMaximumPoolSize(8);
        config.setMinimumIdle(1);
        config.setConnectionTimeout(3000);
        config.setValidationTimeout(1000);
        // The ledger must be on disk before an answer leaves, whatever the server's settings become later. And a frozen
        // replica must not keep its locks.
        config.setConnectionInitSql("""
                SELECT set_config('idle_in_transaction_session_timeout', '20s', false),
                       set_config('synchronous_commit',
                                  COALESCE(NULLIF(current_setting('synchronous_commit'), 'off'), 'on'), false)""");
        return config;
    }

    /** The driver's own default checks no certificate, and falls back to plain text. Only loopback is left with that. */
    List<String> urlOfEachHost() {
        boolean chosen = properties.getProperty("sslmode") != null;
        String[] parts = url.split("/", 4);
        return Stream.of(parts[2].split(",", 0))
                .map(host -> "jdbc:postgresql://" + host + "/" + parts[3]
                        + (chosen || isLoopback(host) ? "" : "?sslmode=verify-full"))
                .toList();
    }

    /** It looks up no name, since the answer could be forged, or differ from the one that the driver gets. */
    private static boolean isLoopback(String hostAndPort) {
        String host = hostAndPort.replaceFirst(":\\d+$", "");
        try {
            return host.equalsIgnoreCase("localhost")
                    || InetAddress.ofLiteral(host).isLoopbackAddress();
        } catch (IllegalArgumentException _) {
            return false;
        }
    }

    @Override
    public boolean hasTable(Sql sql, String table) throws SQLException {
        return sql.number("SELECT COUNT(to_regclass(?))", table) > 0;
    }

    /**
     * A dump that is loaded gets new tables, a template's copy is a new database, and a promotion or a point-in-time recovery
     * starts a new timeline. The log's file name has that at once, where pg_control_checkpoint() lags. Any role may ask.
     */
    @Override
    public String identity() {
        return """
                concat_ws(' ',
                    'system', (pg_control_system()).system_identifier,
                    'timeline', left(pg_walfile_name(pg_current_wal_lsn()), 8),
                    'database', (SELECT oid FROM pg_database WHERE datname = current_database()),
                    'table', to_regclass('migrations')::oid)""";
    }

    @Override
    public boolean hasOneWriter() {
        return false;
    }

    @Override
    public String beginRead() {
        return "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY";
    }

    @Override
    public String beginWrite() {
        return "BEGIN ISOLATION LEVEL READ COMMITTED";
    }

    @Override
    public void lockSchema(Sql sql) throws SQLException {
        sql.waitWithoutLimit();
        sql.script("SET LOCAL statement_timeout = 0; SET LOCAL lock_timeout = 0");
        sql.execute("SELECT pg_advisory_xact_lock(" + SCHEMA_LOCK + ")");
    }

    @Override
    public Failure explain(SQLException e) {
        SQLException cause = e.getCause() instanceof SQLException inner ? inner : e;
        String state = Objects.requireNonNullElse(cause.getSQLState(), "08");
        String what = Printable.reason(cause);
        // This has the state of any rejected connection, and the driver has only its words.
        if (state.equals("08004") && what.contains("SSL")) {
            return new Failure(Reason.BAD_STATE, this + " offers no TLS.", e, Remedy.ENCRYPT_DATABASE.with());
        }
        if (state.startsWith("28") || state.startsWith("3D") || state.equals("42501") || state.equals("08004")) {
            return new Failure(
                    Reason.BAD_STATE, this + " refused us (" + what + ").", e, Remedy.CHECK_DATABASE_LOGIN.with());
        }
        // These have the state of any lost connection. For a wrong host name, the driver has only its words.
        if (isAboutCertificates(cause.getCause()) || what.contains("hostnameverifier")) {
            return new Failure(
                    Reason.BAD_STATE, this + " cannot be trusted (" + what + ").", e, Remedy.NAME_DATABASE_CA.with());
        }
        if (state.startsWith("42")) {
            return new Failure(
                    Reason.BAD_STATE,
                    this + " has tables that do not fit (" + what + "). Give each party a database of its own.",
                    e);
        }
        return new Failure(
                Reason.DATABASE_UNAVAILABLE,
                "The database " + this + " is not available (" + what + "). Try again when it is back.",
                e);
    }

    /** Whether the CA's file is missing or unreadable, or the server's certificate fails against it. */
    private static boolean isAboutCertificates(@Nullable Throwable cause) {
        return cause instanceof FileNotFoundException
                || cause instanceof CertificateException
                || (cause != null && isAboutCertificates(cause.getCause()));
    }

    @Override
    public String toString() {
        return url;
    }

    @Override
    public String dialect(String script) {
        return script.replace("\n-- PostgreSQL only: ", "\n");
    }
}
