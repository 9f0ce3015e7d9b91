package io.infocommit.it.guards;

import io.infocommit.internal.party.Role;
import io.infocommit.internal.party.tls.Credentials;
import io.infocommit.internal.server.PartyServer;
import io.infocommit.it.support.InProcessServers;
import io.infocommit.it.support.Result;
import io.infocommit.it.support.Site;
import io.infocommit.it.support.Unchecked;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Three initializers for a site, of which each can be switched off, and an author, ann. */
final class ThreeSite {
    static final List<String> NAMES = List.of("north", "south", "west");

    /** For {@code add} and {@code split}. */
    static final List<String> BY_NAME =
            NAMES.stream().flatMap(name -> Stream.of("--initializer", name)).toList();

    final Site site;
    private final Map<String, String> addresses = new HashMap<>();
    private final Map<String, PartyServer> servers = new HashMap<>();

    ThreeSite(Site site) {
        this.site = site;
        site.issue(Role.AUTHOR, "ann");
        for (String name : NAMES) {
            site.issue(Role.INITIALIZER, name);
            addresses.put(name, "127.0.0.1:" + Site.freePort());
            start(name);
        }
    }

    void start(String name) {
        servers.put(
                name,
                new InProcessServers(site)
                        .presenting(name)
                        .listenOn(addresses.get(name))
                        .initializerIn(name));
    }

    void stop(String name) {
        servers.get(name).close();
    }

    String address(String name) {
        return addresses.get(name);
    }

    String id(String party) {
        return Unchecked.get(() -> Credentials.holderOf(site.tls(party))).asFlag();
    }

    String endpoint(String name) {
        return id(name) + "=" + address(name);
    }

    /** Runs a command whose words may be lists. */
    Result run(Object... words) {
        return site.run(Stream.of(words)
                .flatMap(word -> word instanceof List<?> list ? list.stream() : Stream.of(word))
                .toArray());
    }

    /** The flags for these initializers, or else for all three, in another order than their parts'. */
    List<String> flags(String... names) {
        return (names.length == 0 ? NAMES.reversed() : List.of(names))
                .stream()
                        .flatMap(name -> Stream.of("--initializer", endpoint(name)))
                        .toList();
    }

    Result commit(String name, Object... more) {
        return run("verifier", "commit", name, flags(), List.of(more));
    }

    Result ann(Object... words) {
        return run("author", List.of(words), "--tls", site.tls("ann"), flags());
    }

    void allow(String name, String author) {
        NAMES.forEach(one -> run("initializer", "allow", name, author, "--data", site.data(one))
                .ok());
    }

    Path split(String out, String text, Object... flags) {
        Path file = site.folder().resolve(out);
        run(
                        "split",
                        site.write(out + ".txt", text),
                        "--out",
                        file,
                        flags.length > 0 && flags[0].equals("--after") ? List.of() : BY_NAME,
                        List.of(flags))
                .ok();
        return file;
    }
}
