package org.qtdg.model;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.qtdg.expr.Expr;

/** Several fluxes on one face, such as sunshine, convection and radiation. */
public record FluxSum(List<FluxCondition> parts) implements FluxCondition {
  /** The kind that sums several kinds of diffusive flux, and has all their keys. */
  public static Kind of(List<Kind> kinds) {
    return kinds.size() == 1
        ? kinds.get(0)
        : new Kind(
            kinds.stream().map(Kind::name).collect(Collectors.joining("+")),
            kinds.stream().flatMap(kind -> kind.keys().stream()).toList(),
            given -> {
              List<FluxCondition> parts = new ArrayList<>();
              int next = 0;
              for (Kind kind : kinds) {
                List<Value> own = given.values().subList(next, next + kind.keys().size());
                parts.add((FluxCondition) kind.make().apply(new Given(own, List.of())));
                next += own.size();
              }
              return new FluxSum(parts);
            });
  }

  @Override
  public Kind kind() {
    return of(parts.stream().map(FluxCondition::kind).toList());
  }

  @Override
  public List<Value> values() {
    return parts.stream().flatMap(part -> part.values().stream()).toList();
  }

  @Override
  public Law law(Function<Value, Expr> of, double measure) {
    return parts.stream().map(part -> part.law(of, measure)).reduce(Law::plus).orElseThrow();
  }

  @Override
  public Stream<Radiation> radiation() {
    return parts.stream().flatMap(FluxCondition::radiation);
  }
}
