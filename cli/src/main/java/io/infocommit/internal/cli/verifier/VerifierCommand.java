package io.infocommit.internal.cli.verifier;

import picocli.CommandLine.Command;

/** {@code verifier}. */
@Command(
        name = "verifier",
        description = "Gets a key, and then verified values.",
        subcommands = {
            ListCommand.class,
            CommitCommand.class,
            QueryCommand.class,
            StatusCommand.class,
            AuditCommand.class,
            FetchCommand.class
        })
public final class VerifierCommand {}
