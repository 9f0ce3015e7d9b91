@Command(name = "backup", description = "Copies the pins to a folder to serve from. It works while serving. Guard the copy like f.")
@SuppressWarnings("NullAway.Init")
final class BackupCommand implements Callable<Integer> {
    @Parameters(paramLabel = "DIR", description = "A new or empty folder.")
    private Path folder;

    @Mixin
    private StoreFlags store;

    @Mixin
    private Report report;

    @Override
    public Integer call() throws IOException {
        try (var pins = new Pins(store.existing(Role.INITIALIZER, Reason.BAD_INPUT))) {
            pins.backUp(folder);
        }
        report.done("Backed up. To restore, run `infocommit initializer serve --data " + folder + "`.", Json.object("folder", folder));
        return 0;
    }
}
