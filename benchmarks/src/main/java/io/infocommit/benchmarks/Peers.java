package io.infocommit.benchmarks;

import io.infocommit.benchmarks.Outcome.Side;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;

/** The programs that we are measured against, where this machine has them. */
final class Peers {
    private final Path prefix;
    private final Path driver;

    /** A peer is not installed, so its row is skipped. */
    static final class MissingException extends Exception {
        MissingException(String advice) {
            super(advice);
        }
    }

    /** {@code prefix} has FLINT under include and lib, and a Python with NumPy under bin. */
    Peers(Path prefix, Path scratch) {
        this.prefix = prefix.toAbsolutePath();
        this.driver = scratch.resolve("flint");
    }

    Side horner(Series f) throws Exception {
        return flint("horner", "nmod_poly_evaluate_nmod", f, 11);
    }

    Side matrix(Series f) throws Exception {
        return flint("matrix", "nmod_mat_mul_nmod_vec", f, 51);
    }

    Side many(Series f, int points) throws Exception {
        return flint("many", "nmod_poly_evaluate_nmod_vec_fast", f, points);
    }

    Side wide(Series f) throws Exception {
        return flint("wide", "fmpz_mod_poly_evaluate_fmpz", f, 11);
    }

    private Side flint(String work, String function, Series f, int count) throws Exception {
        compileDriver();
        List<BigInteger> points = f.points(count);
        var rounds = Programs.rounds(Programs.command(driver, work, f.field().modulus(), f.g(), f.d(), points));
        f.check("FLINT", points, rounds.values());
        return new Side(rounds.seconds(1), "FLINT's `" + function + "`, 1 thread");
    }

    private void compileDriver() throws InterruptedException, MissingException {
        if (Files.exists(driver)) {
            return;
        }
        Path lib = prefix.resolve("lib");
        require(
                "A C compiler or FLINT 3 is missing. Name a folder that has FLINT with --peers.",
                "cc",
                List.of("-O2", "-o", driver, Programs.BENCHMARKS.resolve("peers/flint.c")),
                List.of("-I" + prefix.resolve("include"), "-L" + lib, "-Wl,-rpath," + lib, "-lflint", "-lgmp"));
    }

    /** Reads a file as large as A, and does nothing else. */
    Side oneRead(Path file) throws Exception {
        Path reader = driver.resolveSibling("read");
        Path source = Programs.BENCHMARKS.resolve("peers/read.c");
        require("A C compiler is missing.", "cc", "-O3", "-march=native", "-o", reader, source);
        return new Side(Programs.rounds(Programs.command(reader, file)).seconds(1), "one read of A in C, 1 thread");
    }

    /** A library that makes syncs slow. */
    Path slowSync() throws Exception {
        Path library = driver.resolveSibling("slow-sync.so");
        Path source = Programs.BENCHMARKS.resolve("peers/slow-sync.c");
        require("A C compiler is missing.", "cc", "-shared", "-fPIC", "-o", library, source);
        return library;
    }

    Side loadtxt(Series f, Path text) throws Exception {
        Path python = prefix.resolve("bin/python3");
        require("NumPy is missing. Name a folder that has it with --peers.", python, "-c", "import numpy");
        var rounds =
                Programs.rounds(Programs.command(python, Programs.BENCHMARKS.resolve("peers/loadtxt.py"), text, 3));
        Outcome.agree("NumPy", Collections.nCopies(3, f.coefficient(f.d() - 1)), rounds.values());
        return new Side(rounds.seconds(1), "`numpy.loadtxt`, 1 thread");
    }

    /** Skips the row unless the command succeeds. */
    static void require(String advice, Object... command) throws InterruptedException, MissingException {
        try {
            Programs.run(command);
        } catch (IOException _) {
            throw new MissingException(advice);
        }
    }
}
