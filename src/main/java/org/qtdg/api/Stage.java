package org.qtdg.api;

/** The stages of a run, in order. */
public enum Stage {
  /** Reading the mesh, or making it from a geometry. */
  MESH,
  /** Matching the case to the mesh, and checking it. */
  CHECK,
  /** Building the local spaces and the linear system. */
  ASSEMBLE,
  /** Solving the linear system. */
  SOLVE,
  /** Computing errors, fluxes and probes. */
  MEASURE,
  /** Writing the result files. */
  WRITE
}
