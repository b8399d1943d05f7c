package org.qtdg.outcome;

import java.util.Map;

/**
 * A case as it was given, after all overrides.
 *
 * @param flat every dotted key, with its value as text
 * @param tree the same as nested maps, lists, strings, numbers and booleans
 */
public record Statement(Map<String, String> flat, Map<String, Object> tree) {}
