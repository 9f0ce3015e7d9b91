package io.infocommit.internal.cli.certs;

import io.infocommit.internal.base.BadInputException;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.cli.support.Json;
import io.infocommit.internal.party.Names;
import io.infocommit.internal.party.Role;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.ASN1OctetString;
import org.bouncycastle.asn1.ASN1String;
import org.bouncycastle.asn1.x500.RDN;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x500.X500NameBuilder;
import org.bouncycastle.asn1.x500.style.BCStyle;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.Extensions;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.util.IPAddress;
import org.jspecify.annotations.Nullable;

/** All that a certificate says about its holder. The hosts always include {@code localhost} and 127.0.0.1. */
public record Party(Role role, String name, List<String> hosts) {
    private static final String LABEL = "[a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?";
    private static final Pattern HOST_NAME = Pattern.compile("(" + LABEL + "\\.)*(?![0-9]+$)" + LABEL);
    private static final int MAX_HOST_LENGTH = 253;

    public Party {
        Names.check(role.toString(), name);
        hosts = Stream.concat(Stream.of("localhost", "127.0.0.1"), hosts.stream())
                .map(Party::checkHost)
                .distinct()
                .toList();
    }

    public Party(Role role, String name) {
        this(role, name, List.of());
    }

    /** Reads the role, name and hosts of a request or certificate, and nothing else. */
    static Party of(X500Name subject, @Nullable Extensions extensions) {
        var names = GeneralNames.fromExtensions(extensions, Extension.subjectAlternativeName);
        List<String> hosts = names == null
                ? List.of()
                : Arrays.stream(names.getNames()).flatMap(Party::host).toList();
        return new Party(
                Role.parse(only(subject, BCStyle.OU, "OU, the role")),
                only(subject, BCStyle.CN, "CN, the name"),
                hosts);
    }

    X500Name subject() {
        return new X500NameBuilder()
                .addRDN(BCStyle.OU, role.toString())
                .addRDN(BCStyle.CN, name)
                .build();
    }

    GeneralNames alternativeNames() {
        return new GeneralNames(hosts.stream()
                .map(host ->
                        new GeneralName(IPAddress.isValid(host) ? GeneralName.iPAddress : GeneralName.dNSName, host))
                .toArray(GeneralName[]::new));
    }

    Json object(String action, Path path) {
        return Json.of("action", action)
                .with("path", path)
                .with("role", role)
                .with("name", name)
                .with("hosts", hosts);
    }

    boolean sameIdentity(Party other) {
        return role == other.role && name.equals(other.name);
    }

    @Override
    public String toString() {
        return role + " '" + name + "'";
    }

    private static String checkHost(String typed) {
        String host = typed.toLowerCase(Locale.ROOT);
        if (IPAddress.isValid(host)) {
            return InetAddress.ofLiteral(host).getHostAddress();
        }
        if (host.length() > MAX_HOST_LENGTH || !HOST_NAME.matcher(host).matches()) {
            throw new BadInputException(
                    Printable.quoted(typed) + " is not a host. Give an IP address, or a name of letters, "
                            + "digits, dots and hyphens, with no port.");
        }
        return host;
    }

    private static Stream<String> host(GeneralName name) {
        return switch (name.getTagNo()) {
            case GeneralName.dNSName -> Stream.of(((ASN1String) name.getName()).getString());
            case GeneralName.iPAddress ->
                Stream.of(address(ASN1OctetString.getInstance(name.getName()).getOctets()));
            default -> Stream.empty();
        };
    }

    private static String address(byte[] octets) {
        try {
            return InetAddress.getByAddress(octets).getHostAddress();
        } catch (UnknownHostException e) {
            throw new BadInputException("One of its IP addresses has " + octets.length + " bytes, not 4 or 16.", e);
        }
    }

    private static String only(X500Name subject, ASN1ObjectIdentifier type, String meaning) {
        RDN[] found = subject.getRDNs(type);
        if (found.length != 1
                || found[0].isMultiValued()
                || !(found[0].getFirst().getValue() instanceof ASN1String value)) {
            throw new BadInputException("Its subject must have exactly one " + meaning + ".");
        }
        return value.getString();
    }
}
