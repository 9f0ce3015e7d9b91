package io.infocommit.scheme;

/**
 * What Commit gives to each side. The two belong together: no other key is ever made for this prover's masks.
 *
 * @param prover the prover's part, which holds the masks
 * @param key the verifier's part, which the prover must never see
 */
public record Commitment(Prover prover, Key key) {}
