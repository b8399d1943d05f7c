package org.qtdg.expr;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/**
 * The monomials of at most a given degree, numbered by total degree and then by rising power of the
 * first variable. Those of a lower degree are thus a prefix, with the same numbers.
 */
public final class Monomials {
  private static final Map<Integer, Monomials> KNOWN = new ConcurrentHashMap<>();

  private final int dimension;
  private final int degree;
  private final int[] sizes;
  private final int[] degrees;
  private final int[][] exponents;
  private final int[][] lowered;
  private final int[] lastVariable;
  private final int[][] products;

  public static Monomials of(int dimension, int degree) {
    Monomials known = KNOWN.get(4 * degree + dimension);
    return known != null
        ? known
        : KNOWN.computeIfAbsent(4 * degree + dimension, key -> new Monomials(dimension, degree));
  }

  private Monomials(int dimension, int degree) {
    this.dimension = dimension;
    this.degree = degree;
    int size = count(dimension, degree);
    sizes = IntStream.rangeClosed(0, degree).map(k -> count(dimension, k)).toArray();
    degrees = new int[size];
    exponents = new int[dimension][size];
    lowered = new int[dimension][size];
    lastVariable = new int[size];
    products = new int[size][];
    int[] power = new int[dimension];
    do {
      describe(power);
    } while (advance(power));
    products[0] = IntStream.range(0, size).toArray();
    int[][] raised = new int[dimension][size];
    for (int k = 0; k < dimension; k++) {
      for (int a = 0; a < size; a++) {
        if (exponents[k][a] > 0) {
          raised[k][lowered[k][a]] = a;
        }
      }
    }
    for (int a = 1; a < size; a++) {
      products[a] =
          lookUp(
              raised[lastVariable[a]],
              products[lowered[lastVariable[a]][a]],
              size(degree - degrees[a]));
    }
  }

  private static int[] lookUp(int[] table, int[] keys, int count) {
    int[] found = new int[count];
    for (int b = 0; b < count; b++) {
      found[b] = table[keys[b]];
    }
    return found;
  }

  /** Steps to the next multi-index like an odometer, and returns false after the last. */
  private boolean advance(int[] power) {
    for (int k = 0; k < dimension; k++) {
      power[k]++;
      if (total(power) <= degree) {
        return true;
      }
      power[k] = 0;
    }
    return false;
  }

  private void describe(int[] power) {
    int a = index(power);
    degrees[a] = total(power);
    for (int k = 0; k < dimension; k++) {
      exponents[k][a] = power[k];
      if (power[k] > 0) {
        lastVariable[a] = k;
        power[k]--;
        lowered[k][a] = index(power);
        power[k]++;
      }
    }
  }

  private static int total(int[] power) {
    int sum = 0;
    for (int exponent : power) {
      sum += exponent;
    }
    return sum;
  }

  /** The number of monomials: (degree + d)! / (degree! d!), and none for a negative degree. */
  public static int count(int dimension, int degree) {
    int count = degree < 0 ? 0 : 1;
    for (int k = 1; k <= dimension; k++) {
      count = count * (degree + k) / k;
    }
    return count;
  }

  /** The number of the monomial with these exponents. */
  public static int index(int... power) {
    int rest = total(power);
    int index = count(power.length, rest - 1);
    for (int k = 0; k < power.length - 1; k++) {
      int others = power.length - 1 - k;
      index += count(others, rest) - count(others, rest - power[k]);
      rest -= power[k];
    }
    return index;
  }

  public int dimension() {
    return dimension;
  }

  public int degree() {
    return degree;
  }

  public int size() {
    return degrees.length;
  }

  /** The number of monomials up to a degree. */
  public int size(int upToDegree) {
    return upToDegree < 0 ? 0 : sizes[upToDegree];
  }

  public int degreeOf(int a) {
    return degrees[a];
  }

  /** The power of variable k in each monomial. */
  public int[] exponents(int k) {
    return exponents[k];
  }

  /** Each monomial divided by variable k, or 0 where it does not hold that variable. */
  public int[] lowered(int k) {
    return lowered[k];
  }

  /** The monomial that is variable k alone. */
  public int linear(int k) {
    return dimension - k;
  }

  /** The product of monomial a with each monomial, as far as the degree allows. */
  public int[] products(int a) {
    return products[a];
  }

  /** Some variable that monomial a holds, so that it can be built from a lower one. */
  public int variableOf(int a) {
    return lastVariable[a];
  }
}
