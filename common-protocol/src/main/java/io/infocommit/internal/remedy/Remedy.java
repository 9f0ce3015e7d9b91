package io.infocommit.internal.remedy;

import io.infocommit.internal.base.Fix;
import java.util.stream.Stream;

/**
 * What would cure a failure. The core knows no flag or command, so it names a remedy, and a {@link Wording} puts that in
 * the terms of its front end. The comments list each remedy's values. The names cross the wire, so they never change.
 */
public enum Remedy {
    /** A setting. */
    OMIT,
    /** A setting. */
    RAISE,
    /** A setting. */
    LOWER,
    /** A setting. */
    NARROW,
    /** A setting, and a value for it. */
    USE,
    /** A setting, a value for it, and the setting that it replaces. */
    USE_INSTEAD,
    /** A setting, its least value and its greatest. */
    KEEP_WITHIN,
    /** Two settings that exclude each other. */
    GIVE_ONE,
    /** Two settings, of which the first needs the second. */
    GIVE_BOTH,
    /** A number of bits. */
    SOUNDNESS_FOR_R_AND_C,
    ORDER_RANGE,
    RAISE_HEAP,
    SHOW_TRACE,

    /** The role whose certificates are missing. */
    MAKE_CERTIFICATES,
    MAKE_AUTHOR,
    /** The role that needs its own certificates. */
    NAME_CERTIFICATES,
    RENEW_CERTIFICATE,
    /** The host that a certificate must cover. */
    COVER_HOST,
    /** The role to reach. */
    START_SERVER,
    /** The setting that holds an address. */
    CHECK_ADDRESS,
    /** That setting, and the {@code NAME=HOST:PORT} that answered. */
    NAME_SERVER,
    /** The setting that holds the address to listen on. */
    CHOOSE_ADDRESS,
    WRITE_DATABASE_URL,
    CHECK_DATABASE_LOGIN,
    NAME_DATABASE_CA,
    ENCRYPT_DATABASE,
    SERVE_BACKUP,
    /** The role of the server where the fault lies. */
    TELL_OPERATOR,

    NAME_EACH_PROVER,
    /** A prover. */
    SERVE_PROVER,
    /** A polynomial, its prover, and the role whose command pins it. */
    VOUCH,
    /** A polynomial, and its prover. */
    UNPIN,
    /** A polynomial, its prover, and the role whose command pins it. */
    PIN_UPDATE,
    /** A polynomial, its prover, and how the author's file was read. */
    PIN_AS_UPDATE,
    REPEAT_AS_UPDATE,
    /** A polynomial, its prover, and the role whose command withdraws it. */
    WITHDRAW,
    /** A polynomial, its prover, and an author. */
    ALLOW_AUTHOR,
    ACCEPT_AUTHOR,
    ACCEPT_OLDER,
    LIST_OWN_PINS,
    LIST_PINS,

    /** A polynomial. */
    ADD_POLYNOMIAL,
    /** A field. */
    ADD_OVER_FIELD,
    /** A field. */
    CONFIRM_FIELD,
    ADD_AS_ARCHIVE,
    CHOOSE_OTHER_NAME,
    SPLIT_AGAIN,
    NAME_THREE,
    KEEP_FEWER_COLUMNS,
    /** A polynomial, and how its file was read. */
    UPDATE,
    /** A polynomial. */
    REMOVE_FIRST,
    /** A polynomial. */
    RESTORE_POLYNOMIAL,
    /** The verifier whose commitments should end. */
    REVOKE,
    LIST_POINTS_ONCE,
    /** A polynomial, and the grants to make. */
    ALLOW,
    /** A polynomial, the grants to make, of which the last lacks its points, and that one's verifier. */
    ALLOW_POINTS,
    /** A polynomial, and a verifier. */
    ALLOW_NEW_KEY,
    /** A verifier. */
    SAY_POINTS,
    /** A verifier. */
    UNBAN,
    /** A polynomial. */
    FORGET,
    LIST_POLYNOMIALS,
    SHOW_ID,
    /** The setting that holds a server's address, that server's name, and the address. */
    NAME_NEW_KEY,
    /** A polynomial, and a verifier. */
    CHANGE_LISTED_POINTS,
    CHANGE_ACCESS,
    CHANGE_CAP,
    /** A polynomial, the least cap that would do, and a verifier. */
    RAISE_OWN_CAP,
    TRUST_INITIALIZER,

    /** A polynomial. */
    COMMIT,
    /** A polynomial. */
    FOLLOW,
    /** A polynomial. */
    ACCEPT_CHANGE,
    /** A polynomial. */
    ACCEPT_OTHER_PIN,
    /** A polynomial. */
    REPLACE_DAMAGED_KEY,
    REPLACE_KEY,
    KEEP_KEY,
    NAME_NEW_DATA,
    COMMIT_FROM_COPY,
    /** The setting that holds a party's address. */
    GIVE_ADDRESS_ONLY,
    ALLOW_RENEWAL,
    /** The largest stock that would do. A renewal that was given no size takes it. */
    FEWER_QUERIES,
    /** A polynomial. */
    STOCK_MORE,
    UPGRADE_SERVERS,
    /** A verifier. */
    SET_QUOTA,
    REMOVE_UPLOAD,
    RESTORE_SEGMENT,
    /** An upload, and the first put that fails its audit. Only for a key that knows all that the prover has. */
    DROP_PUTS,
    /** The last put that a key knows. */
    NAME_PUT,
    /** An upload. */
    REMOVE_WITHOUT_KEY,
    /** An upload. It may hold puts that the key has not seen, so no wording may advise removing it. */
    PUT_UNDER_NEW_NAME,
    /** An upload. */
    EXPORT,
    /** An archive, and its key's field. */
    FETCH_WHOLE,
    READ_AS_BYTES,
    OVERWRITE,
    /** A polynomial. */
    QUERY_INSTEAD,
    /** A dealing. */
    SHARE_INSTEAD,
    LOOK_UP_INSTEAD;

    public static Remedy of(Fix fix) {
        return valueOf(fix.remedy());
    }

    /** Whether it changes how the failing process itself calls a server, which that process's own caller cannot do. */
    public boolean isLocal() {
        return this == START_SERVER
                || this == CHECK_ADDRESS
                || this == NAME_SERVER
                || this == NAME_NEW_KEY
                || this == COVER_HOST;
    }

    public Fix with(Object... values) {
        return new Fix(name(), Stream.of(values).map(String::valueOf).toList());
    }
}
