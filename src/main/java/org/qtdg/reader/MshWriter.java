package org.qtdg.reader;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.qtdg.mesh.Group;
import org.qtdg.mesh.MeshFile;

/** Writes binary MSH 2.2, in which importers hand a mesh on. Periodic links are not written. */
public final class MshWriter {
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();

  private MshWriter() {}

  /** The bytes of the MSH file. The tags of the groups must be positive. */
  public static byte[] bytes(MeshFile file) {
    MshWriter writer = new MshWriter();
    writer.text("$MeshFormat\n2.2 1 8\n");
    writer.out.writeBytes(buffer(4).putInt(1).array());
    writer.text("\n$EndMeshFormat\n$PhysicalNames\n" + file.groups().size() + "\n");
    for (Group group : file.groups()) {
      writer.text(group.dimension() + " " + group.tag() + " \"" + group.name() + "\"\n");
    }
    writer.text("$EndPhysicalNames\n");
    writer.nodes(file.nodes());
    writer.elements(file.entries());
    return writer.out.toByteArray();
  }

  private void nodes(double[][] x) {
    text("$Nodes\n" + x[0].length + "\n");
    for (int i = 0; i < x[0].length; i++) {
      ByteBuffer node = buffer(28).putInt(i + 1);
      out.writeBytes(node.putDouble(x[0][i]).putDouble(x[1][i]).putDouble(x[2][i]).array());
    }
    text("\n$EndNodes\n");
  }

  /** An element is written once for each of its groups. */
  private void elements(List<MeshFile.Entry> entries) {
    long count = entries.stream().mapToLong(e -> Math.max(1, e.label().groups().size())).sum();
    text("$Elements\n" + count + "\n");
    for (MeshFile.Entry entry : entries) {
      List<Group> groups = entry.label().groups();
      for (int g = 0; g < Math.max(1, groups.size()); g++) {
        ByteBuffer record = buffer(4 * (6 + entry.nodes().length));
        record.putInt(ElementType.number(entry)).putInt(1).putInt(2).putInt((int) entry.tag());
        record.putInt(groups.isEmpty() ? 0 : groups.get(g).tag()).putInt(entry.label().entity());
        for (int node : entry.nodes()) {
          record.putInt(node + 1);
        }
        out.writeBytes(record.array());
      }
    }
    text("\n$EndElements\n");
  }

  private static ByteBuffer buffer(int size) {
    return ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
  }

  private void text(String text) {
    out.writeBytes(text.getBytes(UTF_8));
  }
}
