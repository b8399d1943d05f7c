package org.qtdg.outcome;

import org.qtdg.flow.SolvedFlow;

/** A case's computed flow, with the figures of its head and of the probes in its regions. */
public record FlowAnswer(SolvedFlow flow, Outcome.Answer answer) {}
