package io.infocommit.internal.party.codec;

import com.google.protobuf.Any;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.rpc.ErrorInfo;
import io.grpc.Status;
import io.grpc.StatusException;
import io.grpc.protobuf.StatusProto;
import io.infocommit.internal.base.Fix;
import io.infocommit.internal.base.Printable;
import io.infocommit.internal.party.Failure;
import io.infocommit.internal.party.Reason;
import io.infocommit.internal.remedy.Remedy;
import io.infocommit.internal.remedy.Wording;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A failure as it crosses the wire: a gRPC status whose message has the cause and the fixes in words, with an
 * {@code ErrorInfo} that has them as data. Its metadata {@code fixes} has a line for each: a remedy and its values,
 * between tabs.
 */
public final class Statuses {
    private static final String DOMAIN = "infocommit.io";

    private Statuses() {}

    public static StatusException encode(Failure failure, Wording wording) {
        Reason reason = switch (failure.reason()) {
            case BAD_STATE, NEWER_FORMAT -> Reason.STORAGE_FAILED;
            default -> failure.reason();
        };
        var info = ErrorInfo.newBuilder().setDomain(DOMAIN).setReason(reason.name());
        if (!failure.fixes().isEmpty()) {
            String lines = failure.fixes().stream().map(Statuses::line).collect(Collectors.joining("\n"));
            info.putMetadata("cause", Printable.of(failure.getMessage(), 900)).putMetadata("fixes", lines);
        }
        return StatusProto.toStatusException(com.google.rpc.Status.newBuilder()
                .setCode(reason.status().value())
                .setMessage(Printable.of(failure.explain(wording), 900))
                .addDetails(Any.pack(info.build()))
                .build());
    }

    private static String line(Fix fix) {
        return fix.remedy() + fix.values().stream().map(value -> "\t" + value).collect(Collectors.joining());
    }

    /** The failure that a peer reported, if {@code status} came from one and not from gRPC itself. */
    public static Optional<Failure> decode(StatusException status) {
        try {
            com.google.rpc.Status details = StatusProto.fromThrowable(status);
            if (details == null || details.getDetailsCount() == 0) {
                return Optional.empty();
            }
            ErrorInfo info = details.getDetails(0).unpack(ErrorInfo.class);
            List<Fix> fixes = fixes(info.getMetadataOrDefault("fixes", ""));
            String cause = fixes.isEmpty() ? details.getMessage() : info.getMetadataOrDefault("cause", "");
            return Optional.of(new Failure(
                    known(info.getReason(), status.getStatus().getCode()), Printable.of(cause, 1000), null, fixes));
        } catch (InvalidProtocolBufferException | IllegalArgumentException _) {
            return Optional.empty();
        }
    }

    /** None, if one is from a later release: then the peer's own words say more. */
    private static List<Fix> fixes(String lines) {
        try {
            return lines.lines()
                    .limit(8)
                    .map(line -> Stream.of(line.split("\t", 8))
                            .map(word -> Printable.of(word, 300))
                            .toList())
                    .map(words -> new Fix(Remedy.valueOf(words.getFirst()).name(), words.subList(1, words.size())))
                    .toList();
        } catch (IllegalArgumentException _) {
            return List.of();
        }
    }

    /** A later release may add reasons. One that this release lacks takes its exit code from its status. */
    private static Reason known(String name, Status.Code status) {
        return Arrays.stream(Reason.values())
                .filter(reason -> reason.name().equals(name))
                .findFirst()
                .orElseGet(() -> switch (status) {
                    case INTERNAL, UNKNOWN -> Reason.INTERNAL;
                    case INVALID_ARGUMENT -> Reason.BAD_INPUT;
                    case DATA_LOSS -> Reason.POLYNOMIAL_DAMAGED;
                    case UNAVAILABLE, DEADLINE_EXCEEDED, ABORTED -> Reason.UNREACHABLE;
                    case RESOURCE_EXHAUSTED -> Reason.LIMIT_EXCEEDED;
                    default -> Reason.NOT_PERMITTED;
                });
    }
}
