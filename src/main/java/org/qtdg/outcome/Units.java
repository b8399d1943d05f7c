package org.qtdg.outcome;

import org.qtdg.mesh.Mesh;
import org.qtdg.model.Term;
import org.qtdg.post.Figure;

/**
 * The units of a case's figures and coefficients, which follow from four labels and the equation.
 *
 * @param rate that of a whole flux in a solid, such as W
 * @param dimension 3 for a solid or its section. Below that, totals are per unit depth or area
 */
public record Units(Unit value, Unit length, Unit rate, Unit time, int dimension) {
  /** The labels of {@code output.units}. One that is not given is empty. */
  public record Labels(String length, String flux, String time) {}

  /** The units of u on a mesh. A label such as W/m stands for W, so the depth counts only once. */
  public static Units of(Caption caption, Mesh mesh) {
    return of(caption, mesh.dimension() + mesh.symmetry().power);
  }

  public static Units of(Caption caption, int dimension) {
    Unit length = Unit.of(caption.units().length());
    return new Units(
        Unit.of(caption.unit()),
        length,
        Unit.of(caption.units().flux()).notPer(length),
        Unit.of(caption.units().time()),
        dimension);
  }

  /**
   * The units of a computed flow, whose flux is a volume in a time.
   *
   * @param isPotential whether its K is 1. Otherwise the head may be a height or a pressure
   */
  public Units ofFlow(boolean isPotential) {
    Unit head = isPotential ? speed().times(length) : Unit.UNKNOWN;
    return new Units(head, length, Unit.ONE.times(length, 3).over(time), time, dimension);
  }

  public Unit speed() {
    return length.over(time);
  }

  public Unit volume() {
    return Unit.ONE.times(length, dimension);
  }

  /** That of the measure of a group of faces. */
  public Unit area() {
    return dimension == 1 ? Unit.UNKNOWN : Unit.ONE.times(length, dimension - 1);
  }

  /** That of the flux through a group, and of a supply. */
  public Unit flux() {
    return rate.times(length, dimension - 3);
  }

  /** That of a flux integrated over time. */
  public Unit total() {
    return flux().times(time);
  }

  public Unit fluxDensity() {
    return rate.times(length, -2);
  }

  /** That of beta and of a transfer coefficient, which turn u into a flux density. */
  public Unit transfer() {
    return fluxDensity().over(value);
  }

  /** That of a term of the equation. */
  public Unit of(Term term) {
    Unit source = rate.times(length, -3);
    return switch (term) {
      case DIFFUSION -> transfer().times(length);
      case VELOCITY -> transfer();
      case REACTION -> source.over(value);
      case SOURCE -> source;
      case CAPACITY -> source.over(value).times(time);
      case EXACT, INITIAL -> value;
    };
  }

  public Unit of(Figure.Kind kind) {
    return switch (kind) {
      case FLUX, INTERFACE_FLUX -> flux();
      case TOTAL, INTERFACE_TOTAL, STORED -> total();
      case INTEGRAL -> value.times(volume());
      case END, PEAK_TIME, PROBE_PEAK_TIME -> time;
      default -> kind.isValue() ? value : Unit.UNKNOWN;
    };
  }
}
