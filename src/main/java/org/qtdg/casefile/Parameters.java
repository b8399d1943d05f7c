package org.qtdg.casefile;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.qtdg.base.InputErrors;
import org.qtdg.base.InputException;
import org.qtdg.base.Spelling;
import org.qtdg.base.Text;
import org.qtdg.expr.Expr;
import org.qtdg.expr.Parser;

/** The {@code [parameters]} table, in which one may use another in any order. */
final class Parameters implements Parser.Scope {
  /** Thrown to have another parameter read first. Unlike recursion, this allows any depth. */
  private static final class Dependency extends RuntimeException {
    private final String name;

    Dependency(String name) {
      super(null, null, false, false);
      this.name = name;
    }
  }

  private final Map<String, Node> nodes = new LinkedHashMap<>();
  private final Map<String, Expr> known = new HashMap<>();
  private final Map<String, InputException> failed = new HashMap<>();
  private final Set<String> used = new HashSet<>();

  private final DataNames others;

  Parameters(Section section, DataNames others, InputErrors mistakes) {
    this.others = others;
    for (String name : section.keys()) {
      if (checkName(section, name, "parameter", false)) {
        section.get(name, node -> node).ifPresent(node -> nodes.put(name, node));
      }
    }
    nodes.keySet().forEach(this::resolve);
    nodes.keySet().stream().filter(failed::containsKey).map(failed::get).forEach(mistakes::add);
  }

  /** Whether a key may name a parameter or a datum. If not, the mistake is recorded. */
  static boolean checkName(Section section, String name, String kind, boolean taken) {
    if (name.isEmpty()
        || Character.isDigit(name.charAt(0))
        || !name.chars().allMatch(c -> Character.isLetterOrDigit(c) || c == '_')) {
      section
          .mistakes()
          .add(
              section.place(name),
              "a "
                  + kind
                  + "'s name is letters, digits and _, and does not start with a digit. Rename it.");
      return false;
    }
    if (taken || Parser.isReserved(name)) {
      section
          .mistakes()
          .add(
              section.place(name),
              "'" + name + "' already has a meaning in expressions. Choose another name.");
      return false;
    }
    return true;
  }

  private void resolve(String first) {
    List<String> waiting = new ArrayList<>(List.of(first));
    while (!waiting.isEmpty()) {
      String name = waiting.get(waiting.size() - 1);
      Node node = requireNonNull(nodes.get(name));
      try {
        if (!known.containsKey(name) && !failed.containsKey(name)) {
          known.put(name, new Values(this, others).expression(node));
        }
        waiting.remove(waiting.size() - 1);
      } catch (Dependency needed) {
        if (waiting.contains(needed.name)) {
          List<String> loop = waiting.subList(waiting.indexOf(needed.name), waiting.size());
          String cycle = String.join(" -> ", loop) + " -> " + needed.name;
          failed.put(
              name,
              node.mistake(
                  "the parameters form a cycle: "
                      + cycle
                      + ". Give one of them a value of its own."));
        } else {
          waiting.add(needed.name);
        }
      } catch (InputException mistake) {
        failed.put(name, mistake);
      }
    }
  }

  @Override
  public Set<String> names() {
    return nodes.keySet();
  }

  @Override
  public Expr get(String name) {
    used.add(name);
    Expr expr = known.get(name);
    if (expr == null) {
      throw failed.containsKey(name) ? requireNonNull(failed.get(name)) : new Dependency(name);
    }
    return expr;
  }

  /** Reports each unused parameter that an override added, since it is probably misspelt. */
  void requireUsed(Set<String> added, InputErrors mistakes) {
    List<String> others = nodes.keySet().stream().filter(name -> !added.contains(name)).toList();
    nodes.forEach(
        (name, node) -> {
          if (added.contains(name) && !used.contains(name)) {
            mistakes.add(
                node.place(),
                "no expression uses a parameter "
                    + Text.excerpt(name)
                    + ". "
                    + Spelling.advice(name, others, "parameters"));
          }
        });
  }
}
