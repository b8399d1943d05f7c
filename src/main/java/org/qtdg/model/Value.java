package org.qtdg.model;

import java.util.List;
import org.qtdg.base.Place;
import org.qtdg.expr.Expr;

/**
 * A coefficient or boundary value as the user gave it, in the user's coordinates.
 *
 * @param rank 0 for a scalar, 1 for a list, 2 for a square matrix
 * @param entries by rows; none if the value is to be derived from the exact solution
 */
public record Value(int rank, List<Expr> entries, Place place) {
  public static Value of(Expr scalar, Place place) {
    return new Value(0, List.of(scalar), place);
  }

  public static Value fromExact(Place place) {
    return new Value(0, List.of(), place);
  }

  public boolean isFromExact() {
    return entries.isEmpty();
  }

  /** The length of a list, or the side of a matrix. */
  public int length() {
    return rank == 2 ? (int) Math.round(Math.sqrt(entries.size())) : entries.size();
  }

  /** Whether it is this constant scalar. */
  public boolean is(double number) {
    return entries.size() == 1 && entries.get(0).isConstant() && entries.get(0).value() == number;
  }

  /** Whether it is a formula in one piece, without data, and so can be differentiated twice. */
  public boolean isSmooth() {
    return entries.stream().noneMatch(entry -> entry.branches() || entry.usesData());
  }

  public boolean usesU() {
    return entries.stream().anyMatch(Expr::usesU);
  }

  /** Returns this value, or refuses it with a reason if it depends on u. */
  public Value withoutU(String reason) {
    if (usesU()) {
      throw place.mistake("cannot depend on u: " + reason);
    }
    return this;
  }
}
