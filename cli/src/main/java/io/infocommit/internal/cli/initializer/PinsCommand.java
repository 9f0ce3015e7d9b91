package io.infocommit.internal.cli.initializer;

import io.infocommit.internal.cli.support.Report;
import io.infocommit.internal.cli.support.StoreFlags;
import java.util.concurrent.Callable;
import picocli.CommandLine.Mixin;

/** A command that works on an initializer's stored pins. */
@SuppressWarnings("NullAway.Init")
abstract class PinsCommand implements Callable<Integer> {
    @Mixin
    StoreFlags store;

    @Mixin
    Report report;
}
