package io.infocommit.internal.input;

/** Where a reader puts a file's numbers. It may change the numeral, and must not keep it. */
interface Entries {
    /** Takes the next number of a list. */
    void append(Numeral number);

    /** Adds a term of a file that states its degrees. */
    void add(long degree, Numeral coefficient);
}
