package org.qtdg.model;

import java.util.List;
import org.qtdg.base.Place;
import org.qtdg.base.Text;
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
    return entries.stream().noneMatch(entry -> entry.branchesAtOneTime() || entry.usesData());
  }

  public boolean usesU() {
    return entries.stream().anyMatch(Expr::usesU);
  }

  public boolean usesTime() {
    return entries.stream().anyMatch(Expr::usesTime);
  }

  /** Whether it is a constant, or depends on the time alone. */
  public boolean isUniform() {
    return entries.stream().allMatch(entry -> entry.isConstant() || entry.usesOnlyTime());
  }

  /** This value at one time, which its place then names. */
  public Value atTime(double time) {
    return usesTime()
        ? new Value(rank, entries.stream().map(entry -> entry.atTime(time)).toList(), place(time))
        : this;
  }

  /** Its place, with the time if it depends on that. */
  public Place place(double time) {
    return usesTime()
        ? new Place(place.source(), place.key() + " at t = " + Text.number(time))
        : place;
  }

  /** The number that a scalar which {@link #isUniform} has at one time. It must be finite. */
  public double number(double time) {
    double number = entries.get(0).atTime(time).value();
    if (!Double.isFinite(number)) {
      throw place(time)
          .mistake(
              "has no finite value: it gives "
                  + number
                  + ". Look for a division by zero, or a root or logarithm of a negative number; if(...) can keep them out.");
    }
    return number;
  }

  /** Returns this value, or refuses it with a reason if it depends on the time. */
  public Value withoutTime(String reason) {
    if (usesTime()) {
      throw place.mistake("cannot depend on t: " + reason);
    }
    return this;
  }

  /** Returns this value, or refuses it with a reason if it depends on u. */
  public Value withoutU(String reason) {
    if (usesU()) {
      throw place.mistake("cannot depend on u: " + reason);
    }
    return this;
  }
}
