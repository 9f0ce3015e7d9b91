package io.infocommit.internal.party;

/** Where to call, and who must answer there. */
public record Endpoint(Identity identity, Address address) {
    /** The party named after its role, on this machine at its usual port. */
    public static Endpoint usual(Role role) {
        return new Endpoint(
                new Identity(role, role.toString()), new Address("localhost", role == Role.INITIALIZER ? 7701 : 7702));
    }

    /** Reads {@code [NAME[@KEY]=]HOST:PORT}. The party is {@code known}, with its key, unless the text gives another name or key. */
    public static Endpoint parse(String text, Identity known) {
        int equals = text.indexOf('=');
        Identity named = equals < 0 ? known : Identity.parse(known.role(), text.substring(0, equals));
        return new Endpoint(named.admits(known) ? known : named, Address.parse(text.substring(equals + 1)));
    }

    public static Endpoint parse(String text, Role role) {
        return parse(text, usual(role).identity());
    }

    /** The form that {@link #parse} reads. */
    public String asFlag() {
        return identity.asFlag() + "=" + address;
    }

    @Override
    public String toString() {
        return identity + " at " + address;
    }
}
