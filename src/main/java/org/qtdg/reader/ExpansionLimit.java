package org.qtdg.reader;

import java.util.function.Function;
import org.qtdg.base.InputException;
import org.qtdg.base.Memory;

/** Caps what one file may expand to, so that a damaged file cannot fill the memory. */
final class ExpansionLimit {
  /**
   * The cap is this many numbers for each byte, plus a fixed allowance. Both are generous guesses.
   */
  private static final long NUMBERS_PER_BYTE = 100;

  private static final long FREE_NUMBERS = 1 << 22;

  private final String name;
  private long numbersLeft;

  ExpansionLimit(String name, int fileSize) {
    this.name = name;
    numbersLeft = FREE_NUMBERS + NUMBERS_PER_BYTE * fileSize;
  }

  /** Counts numbers that are about to be made, and checks that their bytes fit in the heap. */
  void spend(long count, double bytes, Function<String, InputException> damaged) {
    numbersLeft -= count;
    if (count < 0 || numbersLeft < 0 || count > Integer.MAX_VALUE / 8 - 2) {
      throw damaged.apply(
          "the count "
              + count
              + " is more than a file of this size may expand to. If it is right, turn compression off");
    }
    if (!Memory.fits(bytes)) {
      throw new InputException(name + ": its arrays do not fit in memory. " + Memory.ADVICE);
    }
  }
}
