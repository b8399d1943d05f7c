package org.qtdg.model;

/**
 * What a condition asks at the points of one face, with n pointing out of the domain. The method
 * knows conditions in this form alone.
 */
public record BoundaryLaw(Subject subject, double[] coefficient, double[] datum) {
  /** What the law gives. */
  public enum Subject {
    /** u = datum. */
    VALUE,
    /** -K grad u . n = coefficient u + datum. */
    DIFFUSIVE_FLUX,
    /** (-K grad u + beta u) . n = coefficient u + datum. */
    TOTAL_FLUX
  }

  /** A law that does not depend on u. */
  public BoundaryLaw(Subject subject, double[] datum) {
    this(subject, new double[datum.length], datum);
  }

  public boolean holdsValue() {
    return subject == Subject.VALUE;
  }
}
