package io.infocommit.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.Configurator;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxy;
import ch.qos.logback.core.ConsoleAppender;
import ch.qos.logback.core.LayoutBase;
import ch.qos.logback.core.encoder.LayoutWrappingEncoder;
import ch.qos.logback.core.spi.ContextAwareBase;
import io.infocommit.internal.base.Printable;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.logging.LogManager;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;
import org.slf4j.bridge.SLF4JBridgeHandler;

/** One printable line per event, on standard error. Logback finds this as a service, and so parses no XML. */
public final class Logging extends ContextAwareBase implements Configurator {
    private static final String OURS = "io.infocommit";

    @Override
    public ExecutionStatus configure(LoggerContext loggers) {
        var layout = new OneLine(loggers.getLogger(OURS));
        layout.setContext(loggers);
        layout.start();
        var encoder = new LayoutWrappingEncoder<ILoggingEvent>();
        encoder.setContext(loggers);
        encoder.setCharset(UTF_8);
        encoder.setLayout(layout);
        encoder.start();
        var appender = new ConsoleAppender<ILoggingEvent>();
        appender.setContext(loggers);
        appender.setTarget("System.err");
        appender.setEncoder(encoder);
        appender.start();

        loggers.getLogger(Logger.ROOT_LOGGER_NAME).addAppender(appender);
        loggers.getLogger(Logger.ROOT_LOGGER_NAME).setLevel(Level.OFF);
        loggers.getLogger(OURS).setLevel(Level.INFO);
        // The driver's warnings quote the database URL, password and all.
        loggers.getLogger("org.postgresql").setLevel(Level.OFF);
        return ExecutionStatus.DO_NOT_INVOKE_NEXT_IF_ANY;
    }

    /** Silences {@code java.util.logging}, which gRPC uses, or under {@code --verbose} lets the libraries speak. */
    static void begin(boolean verbose) {
        LogManager.getLogManager().reset();
        if (verbose) {
            SLF4JBridgeHandler.install();
        }
        LoggerContext loggers = load();
        // Never below INFO: at DEBUG, Netty prints the frames that carry seeds and coefficients.
        loggers.getLogger(Logger.ROOT_LOGGER_NAME).setLevel(verbose ? Level.INFO : Level.OFF);
        loggers.getLogger(OURS).setLevel(verbose ? Level.DEBUG : Level.INFO);
    }

    /** One thread at a time, since SLF4J gives a stand-in to any that comes while it starts. */
    static synchronized LoggerContext load() {
        return (LoggerContext) LoggerFactory.getILoggerFactory();
    }

    /** Indented, so that text inside a message cannot pass for an event. */
    static Stream<String> stackTrace(Throwable thrown) {
        var trace = new StringWriter();
        thrown.printStackTrace(new PrintWriter(trace));
        return trace.toString().lines().map(line -> "  " + Printable.of(line.replace("\t", "  ")));
    }

    private static final class OneLine extends LayoutBase<ILoggingEvent> {
        private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern(
                        "uuuu-MM-dd'T'HH:mm:ss.SSS'Z'", Locale.ROOT)
                .withZone(ZoneOffset.UTC);

        private final Logger ours;

        OneLine(Logger ours) {
            this.ours = ours;
        }

        @Override
        public String doLayout(ILoggingEvent event) {
            String source = event.getLoggerName().startsWith(OURS) ? "" : event.getLoggerName() + ": ";
            var line = new StringBuilder(TIME.format(event.getInstant()) + " " + event.getLevel() + " ")
                    .append(Printable.of(source + event.getFormattedMessage()));
            if (event.getThrowableProxy() instanceof ThrowableProxy proxy) {
                line.append(": ").append(Printable.of(proxy.getThrowable().toString()));
                if (ours.isDebugEnabled()) {
                    stackTrace(proxy.getThrowable())
                            .forEach(it -> line.append('\n').append(it));
                }
            }
            return line.append('\n').toString();
        }
    }
}
