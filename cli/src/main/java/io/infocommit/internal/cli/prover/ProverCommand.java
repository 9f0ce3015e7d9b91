package io.infocommit.internal.cli.prover;

import picocli.CommandLine.Command;

/** {@code prover}. */
@Command(
        name = "prover",
        description = "Holds polynomials, and answers queries.",
        subcommands = {
            AddCommand.class,
            ServeCommand.class,
            ListCommand.class,
            AllowCommand.class,
            DenyCommand.class,
            LimitCommand.class,
            RevokeCommand.class,
            RemoveCommand.class,
            BackupCommand.class
        })
public final class ProverCommand {}
