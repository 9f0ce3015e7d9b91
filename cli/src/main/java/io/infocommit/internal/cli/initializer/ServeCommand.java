@Command(name = "serve", description = "Serves commitments, for the named provers only.")
@SuppressWarnings("NullAway.Init")
final class ServeCommand implements Callable<Integer> {
    @Option(names = "--prover", paramLabel = "[NAME=]ADDR", description = "A prover to call. Repeatable. Default: prover=localhost:7702.")
    private List<String> provers = new ArrayList<>();

    @Option(names = "--pinned-only", description = "Refuse polynomials that `initializer pin` has not vouched for.")
    private boolean pinnedOnly;

    @Mixin
    private ServeFlags serve;

    @Mixin
    private StoreFlags store;

    @Override
    public Integer call() throws InterruptedException {
        List<Endpoint> endpoints = Environment.or(provers.isEmpty() ? null : String.join(",", provers), "PROVER")
                .map(list -> Arrays.stream(list.split(",", -1)).map(text -> Endpoint.parse(text.strip(), Role.PROVER)).toList())
                .orElseGet(() -> List.of(Endpoint.usual(Role.PROVER)));
        var initializer = new Initializer(endpoints, pinnedOnly);
        ServerOptions options = serve.options(store.party().credentials(Role.INITIALIZER));
        try (var pins = new Pins(store.engine(Role.INITIALIZER))) {
            serve.runUntilStopped(initializer.serve(options, pins), pins::close);
        }
        return 0;
    }
}
