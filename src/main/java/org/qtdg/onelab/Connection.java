package org.qtdg.onelab;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.SocketChannel;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.qtdg.base.InstallationException;

/** The socket to Gmsh. A message is its type and its length, as native ints, and then its text. */
final class Connection implements AutoCloseable {
  static final int INFO = 10;
  static final int WARNING = 11;
  static final int ERROR = 12;
  static final int PROGRESS = 13;
  static final int MERGE_FILE = 20;
  static final int PARSE_STRING = 21;
  static final int CLEAR = 31;
  static final int OPEN_PROJECT = 33;

  private static final int START = 1;
  private static final int STOP = 2;
  private static final int SET = 23;
  private static final int QUERY = 24;
  private static final int QUERY_ALL = 25;

  private record Message(int type, String text) {}

  private final SocketChannel channel;
  final String client;

  /** The address is the path of a Unix socket, or {@code host:port}. */
  Connection(String client, String address) {
    this.client = client;
    channel = connect(address);
    send(START, Long.toString(ProcessHandle.current().pid()));
  }

  /** Retries for 5 s, since Gmsh starts its solver before it listens. */
  private static SocketChannel connect(String address) {
    Matcher tcp = Pattern.compile("([^/\\\\]*):(\\d{1,5})").matcher(address);
    SocketAddress target =
        tcp.matches()
            ? new InetSocketAddress(
                tcp.group(1).isEmpty() ? "localhost" : tcp.group(1), Integer.parseInt(tcp.group(2)))
            : UnixDomainSocketAddress.of(address);
    for (int attempt = 0; ; attempt++) {
      try {
        return SocketChannel.open(target);
      } catch (IOException e) {
        if (attempt == 100) {
          throw new InstallationException(
              "Gmsh does not answer at %s (%s). -onelab is for Gmsh to give; see 'qtdg register'."
                  .formatted(address, e.getMessage()));
        }
        java.util.concurrent.locks.LockSupport.parkNanos(50_000_000);
      }
    }
  }

  synchronized void send(int type, String text) {
    byte[] bytes = text.getBytes(UTF_8);
    ByteBuffer message =
        ByteBuffer.allocate(8 + bytes.length)
            .order(ByteOrder.nativeOrder())
            .putInt(type)
            .putInt(bytes.length)
            .put(bytes)
            .flip();
    try {
      while (message.hasRemaining()) {
        channel.write(message);
      }
    } catch (IOException e) {
      throw new CancellationException("Gmsh has gone");
    }
  }

  void set(Parameter parameter) {
    send(SET, parameter.encode(client));
  }

  /** The value of a string, which may also be one of Gmsh's options; empty if there is none. */
  synchronized String text(String name) {
    send(QUERY, Parameter.of(false, name, "", "").encode(client));
    Message answer = receive();
    return answer.type == SET ? Parameter.decode(answer.text).value() : "";
  }

  /** All numbers and strings, by name. */
  synchronized Map<String, Parameter> all() {
    Map<String, Parameter> all = new TreeMap<>();
    for (boolean numeric : new boolean[] {true, false}) {
      send(QUERY_ALL, Parameter.of(numeric, "all", "", "0").encode(client));
      for (Message answer = receive(); answer.type == QUERY_ALL; answer = receive()) {
        Parameter parameter = Parameter.decode(answer.text);
        all.put(parameter.name(), parameter);
      }
    }
    return all;
  }

  private Message receive() {
    ByteBuffer header = read(8);
    return new Message(header.getInt(0), new String(read(header.getInt(4)).array(), UTF_8));
  }

  private ByteBuffer read(int count) {
    ByteBuffer bytes = ByteBuffer.allocate(count).order(ByteOrder.nativeOrder());
    try {
      while (bytes.hasRemaining()) {
        if (channel.read(bytes) < 0) {
          throw new java.io.EOFException();
        }
      }
      return bytes;
    } catch (IOException e) {
      throw new CancellationException("Gmsh has gone");
    }
  }

  @Override
  public void close() {
    try (channel) {
      send(STOP, "Goodbye!");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
