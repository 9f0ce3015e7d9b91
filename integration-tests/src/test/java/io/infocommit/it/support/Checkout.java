package io.infocommit.it.support;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** Where things are. */
public final class Checkout {
    public static final Path ROOT =
            Path.of(System.getProperty("infocommit.root")).toAbsolutePath().normalize();
    public static final String RELEASE = "infocommit-" + System.getProperty("infocommit.version");
    public static final Path HOME = ROOT.resolve("cli/target").resolve(RELEASE);
    public static final Path LAUNCHER = HOME.resolve("bin/infocommit");

    private Checkout() {}

    /** A file of public test data, which is not in the repository. Without it, the test is skipped. */
    public static Path data(String file) {
        String folder = System.getenv("INFOCOMMIT_TEST_DATA");
        assumeTrue(
                folder != null && Files.isDirectory(Path.of(folder)),
                "Set INFOCOMMIT_TEST_DATA to the public test data");
        return Path.of(folder, file).toAbsolutePath();
    }

    /** How many times to repeat: -Dinfocommit.effort is quick (the default), long (a tenth of full) or full. */
    public static int effort(int quick, int full) {
        return switch (System.getProperty("infocommit.effort", "quick")) {
            case "full" -> full;
            case "long" -> Math.max(quick, full / 10);
            default -> quick;
        };
    }
}
