package org.qtdg.output;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.qtdg.base.InputException;
import org.qtdg.base.Ranks;
import org.qtdg.base.TemporaryFolder;
import org.qtdg.base.Text;
import org.qtdg.output.Occupants.Holder;

/**
 * Stages a run's files in a hidden folder and moves them into place once all are complete, so a
 * failed run harms no earlier result. It never replaces an input, or a file that qtdg did not
 * write. Open it and reserve the names before solving, so that a failure to write shows early.
 */
public final class ResultFolder implements AutoCloseable {
  /** Writes one file. */
  @FunctionalInterface
  public interface Content {
    void writeTo(Path file) throws IOException;
  }

  /** The command that the files are from. */
  public enum Purpose {
    SOLVE,
    CHECK,
    STUDY,
    RENDER
  }

  private final Path folder;
  private final String owner;
  private final Purpose purpose;
  private final Consumer<String> tell;
  private final TemporaryFolder staging;
  private final List<Path> inputs = new ArrayList<>();
  private final Map<String, Ledger.Entry> staged = new LinkedHashMap<>();

  /** {@code owner} names the case, and {@code tell} is told what happens to earlier files. */
  public ResultFolder(Path folder, String owner, Purpose purpose, Consumer<String> tell) {
    this.folder = folder;
    this.owner = owner;
    this.purpose = purpose;
    this.tell = tell;
    try {
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      staging = new TemporaryFolder(folder);
      // A full disk may still take an empty folder.
      Files.write(staging.path().resolve("probe"), new byte[1]);
    } catch (IOException e) {
      throw InputException.cannot("write results to", folder, e);
    }
  }

  /** Protects the run's inputs, of which the first is the mesh, and refuses a taken name. */
  public void reserve(List<String> names, List<Path> read) {
    inputs.addAll(read);
    requireAvailable(names, occupants());
  }

  public void add(String name, Content content) {
    try {
      content.writeTo(staging.path().resolve(name));
      staged.put(name, Ledger.Entry.of(purpose, staging.path().resolve(name)));
    } catch (IOException e) {
      throw InputException.cannot("write", folder.resolve(name), e);
    }
  }

  /** Adds the mesh, which takes another name if its own is taken. */
  public void addMesh(byte[] bytes) {
    Occupants occupants = occupants();
    // Beside the geometry, Gmsh itself saves to CASE.msh.
    String usual = owner + (occupants.holdsMeshFile() ? "-mesh.msh" : ".msh");
    Holder holder = occupants.holder(usual);
    String name =
        holder == Holder.NOTHING || holder == Holder.QTDG
            ? usual
            : occupants.freeName(owner + "-mesh", "msh", occupants::isRecorded);
    if (!name.equals(usual)) {
      String cause = holder == Holder.INPUT ? " is read by this run" : " is not known to be qtdg's";
      tell.accept(folder.resolve(usual) + cause + ", so the mesh goes to " + name + ".");
    }
    add(name, file -> Files.write(file, bytes));
  }

  /** Moves the files into place, and returns their paths. */
  public List<Path> commit() {
    return commit(Ranks.ALONE);
  }

  /** Commits the files of all MPI ranks. Rank 0 writes the manifest and removes stale files. */
  public List<Path> commit(Ranks ranks) {
    Occupants occupants = occupants();
    requireAvailable(staged.keySet(), occupants);
    // This gather is a barrier: no rank moves a file until all have written theirs.
    Map<String, Ledger.Entry> written = new HashMap<>();
    ranks.gather(new HashMap<>(staged)).forEach(written::putAll);
    try {
      if (ranks.rank() == 0) {
        makeRoom(written, occupants);
      }
      ranks.gather(true);
      for (String name : staged.keySet()) {
        move(staging.path().resolve(name), name);
      }
      if (ranks.rank() == 0) {
        move(staging.path().resolve(Ledger.name(owner)), Ledger.name(owner));
      }
    } catch (IOException e) {
      throw InputException.cannot("write results to", folder, e);
    }
    ranks.gather(true);
    return staged.keySet().stream().map(folder::resolve).toList();
  }

  private Occupants occupants() {
    return new Occupants(folder, owner, inputs);
  }

  private void requireAvailable(Collection<String> names, Occupants occupants) {
    List<String> mistakes = new ArrayList<>();
    for (String name : names) {
      String cause =
          switch (occupants.holder(name)) {
            case NOTHING, QTDG, DOUBTFUL -> "";
            case FOLDER -> "a folder of this name is in the way. Move it";
            case INPUT -> "this run reads it, and a result would replace it. Rename it or the case";
            case USER -> "qtdg did not write this, and a result would replace it. Move it";
          };
      if (!cause.isEmpty()) {
        mistakes.add(
            folder.resolve(name) + ": " + cause + ", or choose another folder with --out.");
      }
    }
    if (!mistakes.isEmpty()) {
      throw new InputException(mistakes);
    }
  }

  /** Stages the manifest first, which may fail on a full disk, and then moves old files aside. */
  private void makeRoom(Map<String, Ledger.Entry> written, Occupants occupants) throws IOException {
    Map<String, Ledger.Entry> earlier = occupants.entries();
    Map<String, Ledger.Entry> entries = new TreeMap<>(earlier);
    entries.putAll(written);
    Map<String, String> kept = new TreeMap<>();
    for (String name : written.keySet()) {
      if (occupants.holder(name) == Holder.DOUBTFUL) {
        Path file = folder.resolve(name);
        kept.put(
            name,
            occupants.freeName(Text.stem(file) + "-kept", Text.extension(file), taken -> false));
      }
    }
    String summary = owner + ".json";
    boolean solved =
        purpose == Purpose.CHECK
            && written.containsKey(summary)
            && !kept.containsKey(summary)
            && Likeness.isSolvedSummary(folder.resolve(summary));
    if (solved) {
      String name = occupants.freeName(owner + "-solved", "json", occupants::isRecorded);
      kept.put(summary, name);
      entries.put(name, Ledger.Entry.of(Purpose.SOLVE, folder.resolve(summary)));
    }
    List<String> unrecorded = purpose == Purpose.SOLVE ? occupants.unrecordedResults() : List.of();
    Ledger.write(entries, staging.path().resolve(Ledger.name(owner)));
    for (Map.Entry<String, String> file : kept.entrySet()) {
      move(folder.resolve(file.getKey()), file.getValue());
      tell.accept(
          solved && file.getKey().equals(summary)
              ? "Kept the solved summary as " + folder.resolve(file.getValue()) + "."
              : "Kept %s as %s, since it may hold your own work."
                  .formatted(folder.resolve(file.getKey()), file.getValue()));
    }
    if (purpose == Purpose.SOLVE) {
      earlier.keySet().removeAll(written.keySet());
      earlier.forEach((name, entry) -> handleStale(name, entry.purpose(), occupants.holder(name)));
      unrecorded.stream().filter(name -> !entries.containsKey(name)).forEach(this::tellStale);
    }
  }

  /** Removes or reports an earlier file that this solve does not write again. */
  private void handleStale(String name, Purpose from, Holder holder) {
    // Another case may read the mesh.
    boolean mesh = name.endsWith(".msh");
    if (holder == Holder.INPUT || (!mesh && (from == Purpose.CHECK || from == Purpose.STUDY))) {
      return;
    }
    if (!mesh
        && from == Purpose.SOLVE
        && holder == Holder.QTDG
        && folder.resolve(name).toFile().delete()) {
      tell.accept("Removed " + folder.resolve(name) + ", which was from an earlier run.");
    } else if (holder != Holder.USER) {
      tellStale(name);
    }
  }

  private void tellStale(String name) {
    tell.accept(folder.resolve(name) + " is from an earlier run.");
  }

  private void move(Path file, String name) {
    try {
      Files.move(file, folder.resolve(name), StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw InputException.cannot("write", folder.resolve(name), e);
    }
  }

  @Override
  public void close() {
    staging.close();
  }
}
