package io.infocommit.internal.party;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.base.Sha256;
import io.infocommit.internal.remedy.Remedy;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.naming.NamingException;
import javax.naming.directory.Attribute;
import javax.naming.ldap.LdapName;
import javax.naming.ldap.Rdn;

/**
 * Who a party is. A certificate's OU is its role, and its CN is its name.
 *
 * @param key the SHA-256 of its public key, in hex. Without it, any certificate of this role and name will do
 */
public record Identity(Role role, String name, Optional<String> key) {
    private static final Pattern KEY = Pattern.compile("[0-9a-f]{64}");

    public Identity {
        Names.check(role.toString(), name);
        if (key.isPresent() && !KEY.matcher(key.get()).matches()) {
            throw new BadInputException(
                    Printable.quoted(key.get()) + " is not the SHA-256 of a public key, which is 64 of 0-9 a-f.",
                    Remedy.SHOW_ID.with());
        }
    }

    public Identity(Role role, String name) {
        this(role, name, Optional.empty());
    }

    /** Reads {@code NAME[@KEY]}. */
    public static Identity parse(Role role, String text) {
        String[] parts = text.split("@", 2);
        return new Identity(
                role, parts[0], Stream.of(parts).skip(1).findFirst().map(key -> key.toLowerCase(Locale.ROOT)));
    }

    public static Optional<Identity> parseUnlessEmpty(Role role, String text) {
        return text.isEmpty() ? Optional.empty() : Optional.of(parse(role, text));
    }

    /** The form that {@link #parse} reads. */
    public String asFlag() {
        return name + key.map(hash -> "@" + hash).orElse("");
    }

    public boolean hasSameName(Identity other) {
        return role == other.role && name.equals(other.name);
    }

    /** Whether the holder of a certificate is this party. */
    public boolean admits(Identity holder) {
        return hasSameName(holder) && (key.isEmpty() || key.equals(holder.key));
    }

    /** This party, with the key of {@code known} if it has the same name and gives no key of its own. */
    public Identity orKeyOf(Identity known) {
        return admits(known) ? known : this;
    }

    /** The holder of {@code certificate}, whose subject must have exactly one role and one name. */
    public static Identity of(X509Certificate certificate) {
        String subject = certificate.getSubjectX500Principal().getName();
        List<Role> roles = Arrays.stream(Role.values())
                .filter(role -> values(subject, "OU").contains(role.toString()))
                .toList();
        List<String> names = values(subject, "CN");
        if (roles.size() != 1 || names.size() != 1 || !Names.isValid(names.getFirst())) {
            throw new Failure(
                    Reason.WRONG_IDENTITY,
                    "The certificate of " + Printable.quoted(subject) + " names no party. It needs one OU that is"
                            + " initializer, prover, verifier or author, and one CN that is a valid name.");
        }
        return new Identity(
                roles.getFirst(),
                names.getFirst(),
                Optional.of(keyOf(certificate.getPublicKey().getEncoded())));
    }

    /** The KEY of a public key, from the DER of its SubjectPublicKeyInfo. */
    public static String keyOf(byte[] publicKey) {
        return HexFormat.of().formatHex(Sha256.start().digest(publicKey));
    }

    private static List<String> values(String subject, String type) {
        var values = new ArrayList<String>();
        try {
            for (Rdn rdn : new LdapName(subject).getRdns()) {
                Attribute attribute = rdn.toAttributes().get(type);
                for (int i = 0; attribute != null && i < attribute.size(); i++) {
                    values.add(String.valueOf(attribute.get(i)));
                }
            }
        } catch (NamingException e) {
            throw new Failure(Reason.WRONG_IDENTITY, "Cannot read the subject " + Printable.quoted(subject) + ".", e);
        }
        return values;
    }

    @Override
    public String toString() {
        return role + " '" + name + "'";
    }
}
