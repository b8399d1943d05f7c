package org.qtdg.outcome;

import org.qtdg.flow.SolvedFlow;
import org.qtdg.model.Unknown;

/**
 * An unknown that is solved before the case's own.
 *
 * @param provides the fields that the expressions of later unknowns may use
 */
public record SolvedUnknown(Unknown.Role role, Outcome outcome, SolvedFlow provides) {}
