package io.infocommit.it.support;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** A test of size, of load or of many processes, which CI runs and a plain {@code mvn verify} skips. */
@Retention(RetentionPolicy.RUNTIME)
@EnabledIfSystemProperty(named = "infocommit.effort", matches = "long|full", disabledReason = "It is slow: add -Plong")
public @interface Slow {}
