package org.qtdg.onelab;

import static java.util.Map.entry;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Abbreviations for Gmsh's panel, whose default width fits four letters in a choice and six in a
 * label. Tooltips give the full words.
 */
final class Abbreviations {
  static final String NO_CONDITION = "as all other faces";

  private static final Map<String, String> CHOICES =
      Map.ofEntries(
          entry("dirichlet", "dir"),
          entry("neumann", "neu"),
          entry("robin", "rob"),
          entry("total_flux", "tot"),
          entry("inflow/outflow", "i/o"),
          entry("periodic", "per"),
          entry("supply", "sup"),
          entry("radiation", "rad"),
          entry(NO_CONDITION, "rest"),
          entry("quasi-trefftz", "qT"),
          entry("embedded-trefftz", "eT"),
          entry("polynomial", "poly"));

  private static final Map<String, String> LABELS =
      Map.ofEntries(
          entry("diffusion", "K"),
          entry("velocity", "beta"),
          entry("reaction", "sigma"),
          entry("resistance", "R"),
          entry("dirichlet", "value"),
          entry("neumann", "flux"),
          entry("total_flux", "total"),
          entry("periodic", "pair"),
          entry("inflow", "in"),
          entry("outflow", "out"),
          entry("ambient", "amb."),
          entry("coefficient", "coeff."),
          entry("emissivity", "emiss."),
          entry("constant", "const."),
          entry("capacity", "c"),
          entry("tolerance", "tol."),
          entry("outputs", "outp."),
          entry("initial", "start"),
          entry("accuracy", "accur."));

  private Abbreviations() {}

  static String choice(String word) {
    return CHOICES.getOrDefault(word, word);
  }

  /** The choice that an abbreviation stands for. */
  static String inFull(String given, List<String> choices) {
    return choices.stream().filter(word -> choice(word).equals(given)).findFirst().orElse(given);
  }

  /** A line for each choice that is shortened. */
  static String legend(List<String> choices) {
    return choices.stream()
        .filter(CHOICES::containsKey)
        .map(word -> "\n" + choice(word) + " = " + word)
        .collect(Collectors.joining());
  }

  /** The label for a dotted key of the case. */
  static String label(String key) {
    String last = key.substring(key.lastIndexOf('.') + 1);
    return LABELS.getOrDefault(last, last);
  }
}
