package io.infocommit.it.storage;

import io.infocommit.internal.base.ProgressListener;
import io.infocommit.internal.folders.Excludes;
import io.infocommit.internal.folders.FolderPut;
import io.infocommit.internal.folders.secrets.Secrets;
import io.infocommit.internal.party.Endpoint;
import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.Role;
import io.infocommit.internal.party.call.WireLimits;
import io.infocommit.internal.party.tls.Credentials;
import io.infocommit.internal.protocol.encoding.ArchiveRows;
import io.infocommit.internal.protocol.terms.TermsRequest;
import io.infocommit.internal.prover.ProverState;
import io.infocommit.internal.prover.files.FileKind;
import io.infocommit.internal.prover.uploads.Quotas;
import io.infocommit.internal.prover.uploads.SegmentId;
import io.infocommit.internal.verifier.InitializerApi;
import io.infocommit.internal.verifier.ProverApi;
import io.infocommit.internal.verifier.Servers;
import io.infocommit.internal.verifier.Settings;
import io.infocommit.internal.verifier.StorageApi;
import io.infocommit.internal.verifier.client.Client;
import io.infocommit.internal.verifier.grpc.GrpcServers;
import io.infocommit.internal.verifier.keys.FileKeyStorage;
import io.infocommit.internal.verifier.storage.PutTerms;
import io.infocommit.internal.verifier.storage.Storage;
import io.infocommit.it.support.InProcessServers;
import io.infocommit.it.support.Result;
import io.infocommit.it.support.Site;
import io.infocommit.it.support.Unchecked;
import io.infocommit.verifier.KeyStorage;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** A site with a prover, no initializer, and a quota for the usual verifier. */
final class StorageSite implements AutoCloseable {
    static final PutTerms TERMS = new PutTerms(Optional.empty(), TermsRequest.DEFAULT);

    final Site site;
    final ProverState prover;

    StorageSite(Path folder) {
        site = new Site(folder);
        prover = new InProcessServers(site).prover();
        site.run("prover", "quota", "verifier", "1GiB").ok();
    }

    static byte[] random(int length) {
        byte[] bytes = new byte[length];
        new Random(length).nextBytes(bytes);
        return bytes;
    }

    Path path(String name) {
        return site.folder().resolve(name);
    }

    Path write(String name, byte[] content) {
        return Unchecked.get(() -> {
            Files.createDirectories(path(name).getParent());
            return Files.write(path(name), content);
        });
    }

    Path write(String name, String content) {
        return write(name, content.getBytes(StandardCharsets.UTF_8));
    }

    Result verifier(Object... args) {
        return site.run(Stream.concat(Stream.of("verifier"), Stream.of(args)).toArray());
    }

    Path key(String name) {
        return site.data("verifier").resolve(name + ".key");
    }

    Path segmentFile(String name, int number) {
        return FileKind.POLYNOMIAL.path(
                site.data("prover"),
                prover.uploads().find(new SegmentId("verifier", name, number)).fileId());
    }

    /** Flips a bit of the stored element that holds this byte of a segment over Goldilocks. A negative place counts from the end. */
    void damage(String name, int number, long place) throws IOException {
        var rows = new ArchiveRows(
                prover.uploads().find(new SegmentId("verifier", name, number)).description());
        long at = place < 0 ? rows.length() + place : place;
        long row = at / rows.rowBytes();
        long position = 64 + 8 * ((row - row % 8) * rows.shape().s() + 8 * (at % rows.rowBytes() / 7) + row % 8);
        try (var file = new RandomAccessFile(segmentFile(name, number).toFile(), "rw")) {
            file.seek(position);
            int old = file.read();
            file.seek(position);
            file.write(old ^ 1);
        }
    }

    long used() {
        return prover.quotas().list().stream().mapToLong(Quotas.Quota::used).sum();
    }

    /** The verifier's storage, where {@code before} sees the name and arguments of each call to the prover or to the key store, and may throw. */
    Storage storage(BiConsumer<String, Object[]> before) {
        var servers = new GrpcServers(() -> Credentials.load(site.tls("verifier"), Role.VERIFIER), WireLimits.STALL);
        var settings = new Settings(
                Optional.of(site.proverAddress()), Optional.empty(), Settings.Renewals.NEVER, WireLimits.STALL);
        KeyStorage keys = watched(KeyStorage.class, new FileKeyStorage(site.data("verifier")), before);
        Servers watching = new Servers() {
            @Override
            public ProverApi prover(Endpoint endpoint) {
                return watched(ProverApi.class, servers.prover(endpoint), before);
            }

            @Override
            public StorageApi storage(Endpoint endpoint) {
                return watched(StorageApi.class, servers.storage(endpoint), before);
            }

            @Override
            public InitializerApi initializer(Endpoint endpoint) {
                throw new AssertionError("An upload needs no initializer");
            }

            @Override
            public void close() {
                servers.close();
            }
        };
        return site.own(new Client(watching, keys, settings)).storage();
    }

    private static <T> T watched(Class<T> type, T real, BiConsumer<String, Object[]> before) {
        return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, (_, method, args) -> {
            before.accept(method.getName(), args);
            try {
                return method.invoke(real, args);
            } catch (InvocationTargetException e) {
                throw e.getCause();
            }
        }));
    }

    /** Puts a folder in segments of about 20 kB, or ten entries. */
    FolderPut.Result putInSmallSegments(Storage storage, String name, Path folder) throws IOException {
        return folderPut(storage, (path, why) -> {
                    throw new AssertionError(path + " " + why);
                })
                .run(name, folder, TERMS, ProgressListener.SILENT);
    }

    FolderPut folderPut(Storage storage, BiConsumer<String, String> skipped) {
        return new FolderPut(
                storage,
                site.data("verifier"),
                new Secrets(site.data("verifier"), site.tls("verifier")),
                Excludes.NONE,
                new FolderPut.Limits(20_000, 1000),
                new FolderPut.Observer() {
                    @Override
                    public void skipped(String path, String why) {
                        skipped.accept(path, why);
                    }

                    @Override
                    public void leftOut(String path, String what) {
                        throw new AssertionError(path);
                    }
                });
    }

    /** What a fetch into a new folder gives. */
    Map<String, String> fetched(String name, Object... flags) {
        Path out = path("out-" + Ids.draw());
        verifier(Stream.concat(Stream.of("fetch", name, "--out", out), Stream.of(flags))
                        .toArray())
                .ok();
        return Unchecked.get(() -> Trees.describe(out));
    }

    Result shell(String script) {
        return site.start(site.shell(script)).finish().ok();
    }

    @Override
    public void close() {
        site.close();
    }
}
