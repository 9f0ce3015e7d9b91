package io.infocommit.internal.party;

/** What a verifier knows of a pin: its id, and whether the author vouched for it or its first use made it. */
public record Pin(String id, boolean vouched) {
    public Pin {
        Ids.check("pin", id);
    }

    public String kind() {
        return vouched ? "vouched" : "first-use";
    }
}
