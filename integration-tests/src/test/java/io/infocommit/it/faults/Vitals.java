package io.infocommit.it.faults;

import static io.infocommit.it.faults.Fixtures.filesIn;
import static org.assertj.core.api.Assertions.assertThat;

import io.infocommit.it.support.Running;
import io.infocommit.it.support.Site;
import io.infocommit.it.support.Unchecked;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What a server's process holds, as Linux and the JDK report it. The heap is what survives a full collection. */
record Vitals(long heapKib, int threads, int openFiles, long mappedMasks) {
    static Vitals of(Site site, Running server) {
        Path process = Path.of("/proc", String.valueOf(server.process().pid()));
        Matcher total = Pattern.compile("Total +\\d+ +(\\d+)").matcher(jcmd(site, server, "GC.class_histogram"));
        assertThat(total.find()).isTrue();
        return new Vitals(
                Long.parseLong(total.group(1)) / 1024,
                filesIn(process.resolve("task")).size(),
                filesIn(process.resolve("fd")).size(),
                Unchecked.get(() -> Files.readAllLines(process.resolve("maps"))).stream()
                        .filter(line -> line.contains("/masks/"))
                        .count());
    }

    static String jcmd(Site site, Running server, String command) {
        Path jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd");
        return site.start(site.program(
                        jcmd, "-J-XX:TieredStopAtLevel=1", server.process().pid(), command))
                .finish()
                .ok()
                .out();
    }
}
