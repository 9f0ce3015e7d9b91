package io.infocommit.internal.verifier.lookup;

import java.util.Map;
import java.util.Optional;

/**
 * The verified result of a look-up.
 *
 * @param row the cells by their columns' names, in order, unless the key is absent
 */
public record LookupResult(String key, Optional<Map<String, String>> row) {}
