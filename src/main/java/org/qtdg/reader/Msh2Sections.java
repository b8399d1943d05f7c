package org.qtdg.reader;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.qtdg.reader.MshContent.Element;
import org.qtdg.reader.MshContent.EntityTags;

/** Reads the sections of MSH 2, which repeats an element for each of its physical groups. */
final class Msh2Sections {
  /** An element's sorted vertices. */
  private record Vertices(int dimension, List<Integer> sorted) {}

  private final MshInput in;
  private final MshContent content;
  private final Map<EntityTags, EntityTags> owners = new HashMap<>();

  Msh2Sections(MshInput in, MshContent content) {
    this.in = in;
    this.content = content;
  }

  /** The reader of each section, by its name. */
  Map<String, Runnable> readers() {
    return Map.of(
        "Nodes",
        () -> nodes(false),
        "ParametricNodes",
        () -> nodes(true),
        "Elements",
        this::elements,
        "Periodic",
        this::periodic);
  }

  private int count() {
    int count = in.count(in.textInteger(), 3);
    if (in.binary) {
      in.endLine();
    }
    return count;
  }

  private void nodes(boolean parametric) {
    int count = count();
    content.expectNodes(count);
    for (int i = 0; i < count; i++) {
      content.readNode(in.number());
      if (parametric) {
        int dimension = content.dimension(in.integer());
        in.integer();
        for (int k = 0; k < dimension % 3; k++) {
          in.real();
        }
      }
    }
  }

  private void elements() {
    Map<Vertices, Element> distinct = new LinkedHashMap<>();
    for (int left = count(); left > 0; ) {
      // Text has the type and tag count in each line. Binary has them before each run.
      long tag = in.binary ? 0 : in.number();
      ElementType type = content.type(in.integer());
      int run = in.binary ? in.count(in.integer(), 2) : 1;
      int tagCount = in.count(in.integer(), 1);
      for (int i = 0; i < run; i++, left--) {
        Element element = element(type, in.binary ? in.number() : tag, tagCount);
        List<Integer> sorted =
            Arrays.stream(element.nodes(), 0, type.shape().vertexCount()).sorted().boxed().toList();
        distinct.merge(new Vertices(type.shape().dimension(), sorted), element, this::inBothGroups);
      }
    }
    distinct.values().forEach(content::addElement);
  }

  private Element element(ElementType type, long tag, int tagCount) {
    int[] tags = new int[Math.max(2, tagCount)];
    for (int k = 0; k < tagCount; k++) {
      tags[k] = Math.abs(in.integer());
    }
    int[] nodes = new int[type.nodeCount()];
    Arrays.setAll(nodes, k -> content.node(in.number(), tag));
    Set<Integer> physical = tags[0] == 0 ? Set.of() : Set.of(tags[0]);
    return new Element(
        type, nodes, tag, shared(new EntityTags(type.shape().dimension(), tags[1], physical)));
  }

  private Element inBothGroups(Element first, Element again) {
    Set<Integer> physical = new HashSet<>(first.owner().physical());
    physical.addAll(again.owner().physical());
    EntityTags both = new EntityTags(first.owner().dimension(), first.owner().entity(), physical);
    return new Element(first.type(), first.nodes(), first.tag(), shared(both));
  }

  private EntityTags shared(EntityTags owner) {
    return owners.computeIfAbsent(owner, key -> key);
  }

  /** This section is text even in a binary file. */
  private void periodic() {
    for (int i = in.count(in.textInteger(), 4); i > 0; i--) {
      for (int k = 0; k < 3; k++) {
        in.textInteger();
      }
      double[] affine = new double[in.takeWord("Affine") ? 16 : 0];
      Arrays.setAll(affine, k -> in.textReal());
      content.readLink(in.count(in.textInteger(), 2), in::textInteger, affine);
    }
  }
}
