package io.infocommit.internal.initializer;

import io.infocommit.internal.party.Ids;
import io.infocommit.internal.party.codec.Codec;
import io.infocommit.internal.party.codec.PinCodec;
import java.util.Optional;

/** Between a {@link Version} and its message. Decoding refuses, with a {@link BadInputException}, all that is invalid. */
public final class VersionCodec {
    private VersionCodec() {}

    static io.infocommit.v1.Version encode(Version version) {
        return io.infocommit.v1.Version.newBuilder()
                .setNumber(version.number())
                .setPinId(version.id())
                .setDescription(Codec.encode(version.description()))
                .addAllVouches(version.vouches().stream().map(PinCodec::encode).toList())
                .setReading(version.reading().orElse(""))
                .setState(PinCodec.encode(version.state()))
                .build();
    }

    public static Version decode(Pins.Name name, io.infocommit.v1.Version message) {
        return new Version(
                name,
                message.getNumber(),
                Ids.check("pin", message.getPinId()),
                Codec.decode(message.getDescription()),
                message.getVouchesList().stream().map(PinCodec::decode).toList(),
                Optional.of(message.getReading()).filter(text -> !text.isEmpty()),
                PinCodec.decode(message.getState()));
    }
}
