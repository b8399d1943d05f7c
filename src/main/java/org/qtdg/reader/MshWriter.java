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
    writer.out.writeBytes(new byte[] {1, 0, 0, 0}); // The integer 1 shows the byte order.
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
      byte[] bytes = new byte[28];
      ByteBuffer node = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
      node.putInt(i + 1).putDouble(x[0][i]).putDouble(x[1][i]).putDouble(x[2][i]);
      out.writeBytes(bytes);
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
        byte[] bytes = new byte[4 * (6 + entry.nodes().length)];
        ByteBuffer record = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        record.putInt(ElementType.number(entry)).putInt(1).putInt(2).putInt((int) entry.tag());
        record.putInt(groups.isEmpty() ? 0 : groups.get(g).tag()).putInt(entry.label().entity());
        for (int node : entry.nodes()) {
          record.putInt(node + 1);
        }
        out.writeBytes(bytes);
      }
    }
    text("\n$EndElements\n");
  }

  private void text(String text) {
    out.writeBytes(text.getBytes(UTF_8));
  }
}
