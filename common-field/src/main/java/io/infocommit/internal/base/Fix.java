package io.infocommit.internal.base;

import java.util.List;

/** The name of a remedy, with its values, none of which is secret. The modules above give the names their meaning. */
public record Fix(String remedy, List<String> values) {
    @Override
    public String toString() {
        return remedy + "(" + String.join(" ", values) + ")";
    }
}
