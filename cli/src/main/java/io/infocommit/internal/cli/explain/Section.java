package io.infocommit.internal.cli.explain;

import io.infocommit.internal.cli.support.Json;

/** Something that was run, told for people or for programs. */
interface Section {
    void addTo(Page page);

    void addTo(Json json);
}
