@Command(name = "backup", description = "Writes a folder to serve from, with the totals and without commitments. It works while serving.")
@SuppressWarnings("NullAway.Init")
final class BackupCommand extends StateCommand {
    @Parameters(paramLabel = "DIR", description = "A new or empty folder.")
    private Path folder;

    @Override
    public Integer call() throws IOException {
        try (var state = open(store.existing(Role.PROVER, Reason.BAD_INPUT));
                var progress = Progress.of("Copying")) {
            state.backUp(folder, progress::update);
        }
        report.done("Backed up. To restore, run `infocommit prover serve --data " + folder + "`.", Json.object("folder", folder));
        return 0;
    }
}
