package io.infocommit.internal.cli.initializer;

import picocli.CommandLine.Command;

/** {@code initializer}. */
@Command(
        name = "initializer",
        description = "The trusted party: makes keys, and holds each name to one polynomial.",
        subcommands = {ServeCommand.class, PinCommand.class, ListCommand.class, UnpinCommand.class, BackupCommand.class
        })
public final class InitializerCommand {}
