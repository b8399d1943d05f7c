package org.qtdg.base;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Names temporary folders after their host and process, and so finds those whose process is gone.
 * The host matters on a shared disk, where another node's process would look dead.
 */
final class StaleFolders {
  private static final String PREFIX = ".qtdg-";

  /** Matches host, process number and time. The folders of version 0.1.0 have no host. */
  private static final Pattern NAME = Pattern.compile("\\.qtdg-(?:([\\w.]+)-)??(\\d{1,18})--?\\d+");

  /** Another host's folder is stale at this age, which no run is expected to reach. */
  private static final Duration MAX_AGE = Duration.ofDays(30);

  /** This host's name, or empty if it is unknown. */
  private static final String HOST = host().strip().replaceAll("[^\\w.]", "_");

  private StaleFolders() {}

  static String newName() {
    return PREFIX
        + (HOST.isEmpty() ? "" : HOST + "-")
        + ProcessHandle.current().pid()
        + "-"
        + System.nanoTime();
  }

  /** The stale folders that have the same parent and owner as this one. */
  static List<Path> beside(Path own) {
    String[] names =
        own.resolveSibling(".").toFile().list((folder, name) -> name.startsWith(PREFIX));
    List<Path> orphans = new ArrayList<>();
    for (String name : names == null ? new String[0] : names) {
      Matcher parts = NAME.matcher(name);
      if (parts.matches() && isOrphan(own.resolveSibling(name), parts, own)) {
        orphans.add(own.resolveSibling(name));
      }
    }
    return orphans;
  }

  private static boolean isOrphan(Path folder, Matcher name, Path own) {
    try {
      boolean gone =
          HOST.equals(name.group(1))
              ? ProcessHandle.of(Long.parseLong(name.group(2))).isEmpty()
              : Files.getLastModifiedTime(folder)
                  .toInstant()
                  .isBefore(Instant.now().minus(MAX_AGE));
      return gone
          && Files.isDirectory(folder, NOFOLLOW_LINKS)
          && Files.getOwner(folder).equals(Files.getOwner(own));
    } catch (IOException sweptByAnother) {
      return false;
    }
  }

  /** The host's name. InetAddress is avoided, since it may wait for a name server. */
  private static String host() {
    try {
      Path linux = Path.of("/proc/sys/kernel/hostname");
      if (Files.exists(linux)) {
        // A container may share its host's name, but number its processes anew.
        Path numbering = Path.of("/proc/self/ns/pid");
        return firstLine(Files.newInputStream(linux))
            + (Files.isSymbolicLink(numbering)
                ? "." + Files.readSymbolicLink(numbering).toString().replaceAll("\\D", "")
                : "");
      }
      String windows = System.getenv("COMPUTERNAME");
      return windows != null
          ? windows
          : firstLine(new ProcessBuilder("hostname").start().getInputStream());
    } catch (IOException unknown) {
      return "";
    }
  }

  private static String firstLine(InputStream stream) throws IOException {
    try (stream) {
      return new String(stream.readAllBytes(), UTF_8).lines().findFirst().orElse("");
    }
  }
}
