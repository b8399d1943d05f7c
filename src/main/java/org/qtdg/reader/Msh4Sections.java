package org.qtdg.reader;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.qtdg.reader.MshContent.EntityTags;

/** Reads the sections of MSH 4.1, in which entities carry the elements and physical tags. */
final class Msh4Sections {
  private final MshInput in;
  private final MshContent content;
  private final Map<List<Integer>, EntityTags> owners = new HashMap<>();
  private final Set<Integer> ghosts = new HashSet<>();

  Msh4Sections(MshInput in, MshContent content) {
    this.in = in;
    this.content = content;
  }

  /** The reader of each section, by its name. */
  Map<String, Runnable> readers() {
    return Map.of(
        "Entities",
        () -> entities(false),
        "PartitionedEntities",
        this::partitions,
        "Nodes",
        this::nodes,
        "Elements",
        this::elements,
        "Periodic",
        this::periodic);
  }

  private void partitions() {
    in.size();
    for (int i = in.count(in.size(), 2); i > 0; i--) {
      ghosts.add(in.integer());
      in.integer();
    }
    entities(true);
  }

  private void entities(boolean partitioned) {
    int[] counts = new int[4];
    Arrays.setAll(counts, dimension -> in.count(in.size(), 5));
    for (int dimension = 0; dimension < 4; dimension++) {
      for (int i = 0; i < counts[dimension]; i++) {
        entity(dimension, partitioned);
      }
    }
  }

  private void entity(int dimension, boolean partitioned) {
    int tag = in.integer();
    int parentDimension = partitioned ? in.integer() : dimension;
    int parent = partitioned ? in.integer() : tag;
    if (partitioned) {
      tags();
    }
    for (int k = 0; k < (dimension == 0 ? 3 : 6); k++) {
      in.real();
    }
    Set<Integer> physical = tags();
    if (dimension > 0) {
      tags();
    }
    // A border between partitions inherits the tags of the cells around it, which are not its own.
    owners.put(
        List.of(dimension, tag),
        parentDimension == dimension
            ? new EntityTags(dimension, parent, physical)
            : new EntityTags(dimension, 0, Set.of()));
    content.sawEntity(dimension);
  }

  /** A counted list of tags, whose signs give only an orientation. */
  private Set<Integer> tags() {
    Set<Integer> tags = new HashSet<>();
    for (int i = in.count(in.size(), 1); i > 0; i--) {
      tags.add(Math.abs(in.integer()));
    }
    return tags;
  }

  private void nodes() {
    int blocks = in.count(in.size(), 4);
    content.expectNodes(total(4));
    for (int block = 0; block < blocks; block++) {
      int dimension = content.dimension(in.integer());
      in.integer();
      int parameters = in.integer() == 0 ? 0 : dimension;
      long[] tags = new long[in.count(in.size(), 4)];
      Arrays.setAll(tags, i -> in.size());
      content.expectNodes(tags.length);
      for (long tag : tags) {
        content.readNode(tag);
        for (int k = 0; k < parameters; k++) {
          in.real();
        }
      }
    }
  }

  /** The count in a section's header, which the least and greatest tags follow. */
  private int total(int numbersEach) {
    int total = in.count(in.size(), numbersEach);
    in.size();
    in.size();
    return total;
  }

  private void elements() {
    int blocks = in.count(in.size(), 4);
    long missing = total(2);
    for (int block = 0; block < blocks; block++) {
      int dimension = in.integer();
      int entity = in.integer();
      ElementType type = content.type(in.integer());
      if (dimension != type.shape().dimension()) {
        throw in.damaged(
            "an entity of dimension "
                + dimension
                + " holds elements of dimension "
                + type.shape().dimension());
      }
      EntityTags owner = owners.get(List.of(dimension, entity));
      boolean ghost = owner == null && ghosts.contains(entity);
      owner = owner == null ? new EntityTags(dimension, entity, Set.of()) : owner;
      for (int i = in.count(in.size(), 1 + type.nodeCount()); i > 0; i--, missing--) {
        long tag = in.size();
        int[] nodes = new int[type.nodeCount()];
        for (int k = 0; k < nodes.length; k++) {
          nodes[k] = content.node(in.size(), tag);
        }
        if (!ghost) {
          content.addElement(new MshContent.Element(type, nodes, tag, owner));
        }
      }
    }
    if (missing > 0) {
      throw in.damaged("the blocks hold " + missing + " fewer elements than the header counts");
    }
  }

  private void periodic() {
    for (int i = in.count(in.size(), 5); i > 0; i--) {
      for (int k = 0; k < 3; k++) {
        in.integer();
      }
      double[] affine = new double[in.count(in.size(), 1)];
      Arrays.setAll(affine, k -> in.real());
      content.readLink(in.count(in.size(), 2), in::size, affine);
    }
  }
}
