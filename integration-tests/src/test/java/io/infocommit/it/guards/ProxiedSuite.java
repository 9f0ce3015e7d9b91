package io.infocommit.it.guards;

import io.infocommit.it.support.Site;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a site of its own, whose prover can be made to lie. */
abstract class ProxiedSuite {
    @TempDir
    Path folder;

    ProxiedSite proxied;
    Site site;

    @BeforeEach
    void serve() {
        proxied = ProxiedSite.in(folder);
        site = proxied.site();
    }

    @AfterEach
    void stop() {
        proxied.close();
    }
}
