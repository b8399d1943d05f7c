package org.qtdg.model;

import java.util.List;

/**
 * One of the functions that a case solves for, with its problem.
 *
 * @param regions the groups of cells on which it is defined; none stands for the whole mesh
 */
public record Unknown(Role role, List<String> regions, Model model) {
  /** What an unknown is for. That decides its method, and what it provides to later unknowns. */
  public enum Role {
    /** The head h of a potential or Darcy flow, which provides the velocity -K grad h. */
    HEAD,
    /** The case's own u, which is solved last. */
    MAIN
  }
}
