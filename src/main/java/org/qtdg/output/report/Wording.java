package org.qtdg.output.report;

import java.util.Arrays;
import java.util.Map;
import java.util.regex.Pattern;
import org.qtdg.base.Text;
import org.qtdg.model.Term;
import org.qtdg.outcome.Unit;
import org.qtdg.outcome.Units;

/** The words and the unit that the report gives to each key of one unknown's tables. */
record Wording(Units units, boolean ofFlow) {
  private static final Map<String, String> WORDS =
      Map.ofEntries(
          Map.entry("diffusion", "diffusion K"),
          Map.entry("velocity", "velocity \u03B2"),
          Map.entry("reaction", "reaction \u03C3"),
          Map.entry("capacity", "capacity c"),
          Map.entry("initial", "initial value"),
          Map.entry("exact", "exact solution"),
          Map.entry("supply", "total that enters"),
          Map.entry("dirichlet", "held at"),
          Map.entry("neumann", "diffusive flux out"),
          Map.entry("total_flux", "total flux out"),
          Map.entry("inflow", "value where the flow enters"),
          Map.entry("outflow", "diffusive flux out elsewhere"),
          Map.entry("periodic", "periodic with"),
          Map.entry("robin.coefficient", "transfer coefficient"),
          Map.entry("robin.ambient", "ambient value"),
          Map.entry("radiation.emissivity", "emissivity"),
          Map.entry("radiation.ambient", "radiating to"),
          Map.entry("radiation.zero", "absolute zero"),
          Map.entry("radiation.constant", "radiation constant"),
          Map.entry("ratio", "partition ratio"));

  /** Where the keys of a flow, whose flux is a speed, read otherwise. */
  private static final Map<String, String> FLOW_WORDS =
      Map.of(
          "diffusion", "conductivity K",
          "dirichlet", "head",
          "neumann", "speed out",
          "total_flux", "speed out",
          "supply", "flow in",
          "robin.ambient", "head outside");

  private static final Pattern NUMBER = Pattern.compile("[-+]?[\\d._]+([eE][-+]?\\d+)?");

  String words(String key) {
    return (ofFlow && FLOW_WORDS.containsKey(key) ? FLOW_WORDS : WORDS).getOrDefault(key, key);
  }

  /** A key of a region's table, with its unit. */
  String heading(String key) {
    return Arrays.stream(Term.values())
        .filter(term -> Text.label(term).equals(key))
        .findFirst()
        .map(units::of)
        .orElse(unit(key))
        .heading(words(key));
  }

  /** A key on faces or at a point, with its value. A formula has its unit in brackets. */
  String phrase(String key, String value) {
    boolean isNumber = NUMBER.matcher(value).matches();
    if (ofFlow && words(key).equals("speed out") && isNumber && value.startsWith("-")) {
      return "speed in " + unit(key).after(value.substring(1));
    }
    String phrase = words(key) + " " + value;
    return isNumber ? unit(key).after(phrase) : unit(key).heading(phrase);
  }

  Unit unit(String key) {
    return switch (key) {
      case "dirichlet",
          "inflow",
          "jump",
          "robin.ambient",
          "radiation.ambient",
          "radiation.zero",
          "equation.mean",
          "equation.initial" ->
          units.value();
      case "neumann", "total_flux", "outflow", "source" -> units.fluxDensity();
      case "supply" -> units.flux();
      case "robin.coefficient", "conductance" -> units.transfer();
      case "resistance" ->
          units.value().times(units.length()).times(units.length()).over(units.rate());
      case "at", "mesh.size" -> units.length();
      case "start", "end", "step" -> units.time();
      default -> Unit.UNKNOWN;
    };
  }
}
