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
import org.qtdg.base.Workers;
import org.qtdg.output.ExistingFiles.Ownership;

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
  private final Map<String, ResultManifest.Entry> staged = new LinkedHashMap<>();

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
    requireAvailable(names, existing());
  }

  public void add(String name, Content content) {
    staged.put(name, stage(name, content));
  }

  /** Writes several files at once. Threads that write to one file would wait for each other. */
  public void addAll(Map<String, Content> files, Workers workers) {
    List<String> names = List.copyOf(files.keySet());
    List<Content> contents = List.copyOf(files.values());
    List<ResultManifest.Entry> entries =
        workers.mapRanges(names.size(), 1, (k, next) -> stage(names.get(k), contents.get(k)));
    for (int k = 0; k < names.size(); k++) {
      staged.put(names.get(k), entries.get(k));
    }
  }

  /** Writes to the scratch file of a result that is still to come. */
  public void spool(String name, Content content) {
    try {
      content.writeTo(scratch(name));
    } catch (IOException e) {
      throw InputException.cannot("write", folder.resolve(name), e);
    }
  }

  /** The scratch file of a result. It lies on the results' disk, and goes when this is closed. */
  public Path scratch(String name) {
    return staging.path().resolve(name + "~");
  }

  private ResultManifest.Entry stage(String name, Content content) {
    try {
      content.writeTo(staging.path().resolve(name));
      return ResultManifest.Entry.of(purpose, staging.path().resolve(name));
    } catch (IOException e) {
      throw InputException.cannot("write", folder.resolve(name), e);
    }
  }

  /** Adds the mesh, which takes another name if its own is taken. */
  public void addMesh(byte[] bytes) {
    ExistingFiles existing = existing();
    // Beside the geometry, Gmsh itself saves to CASE.msh.
    String usual = owner + (existing.holdsMeshFile() ? "-mesh.msh" : ".msh");
    Ownership ownership = existing.ownership(usual);
    String name =
        ownership == Ownership.NOTHING || ownership == Ownership.QTDG
            ? usual
            : existing.freeName(owner + "-mesh", "msh", existing::isRecorded);
    if (!name.equals(usual)) {
      String cause =
          ownership == Ownership.INPUT ? " is read by this run" : " is not known to be qtdg's";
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
    ExistingFiles existing = existing();
    requireAvailable(staged.keySet(), existing);
    // This gather is a barrier: no rank moves a file until all have written theirs.
    Map<String, ResultManifest.Entry> written = new HashMap<>();
    ranks.gather(new HashMap<>(staged)).forEach(written::putAll);
    try {
      if (ranks.rank() == 0) {
        makeRoom(written, existing);
      }
      ranks.gather(true);
      for (String name : staged.keySet()) {
        move(staging.path().resolve(name), name);
      }
      if (ranks.rank() == 0) {
        move(staging.path().resolve(ResultManifest.name(owner)), ResultManifest.name(owner));
      }
    } catch (IOException e) {
      throw InputException.cannot("write results to", folder, e);
    }
    ranks.gather(true);
    return staged.keySet().stream().map(folder::resolve).toList();
  }

  private ExistingFiles existing() {
    return new ExistingFiles(folder, owner, inputs);
  }

  private void requireAvailable(Collection<String> names, ExistingFiles existing) {
    List<String> mistakes = new ArrayList<>();
    for (String name : names) {
      String cause =
          switch (existing.ownership(name)) {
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
  private void makeRoom(Map<String, ResultManifest.Entry> written, ExistingFiles existing)
      throws IOException {
    Map<String, ResultManifest.Entry> earlier = existing.entries();
    Map<String, ResultManifest.Entry> entries = new TreeMap<>(earlier);
    entries.putAll(written);
    Map<String, String> kept = new TreeMap<>();
    for (String name : written.keySet()) {
      if (existing.ownership(name) == Ownership.DOUBTFUL) {
        Path file = folder.resolve(name);
        kept.put(
            name,
            existing.freeName(Text.stem(file) + "-kept", Text.extension(file), taken -> false));
      }
    }
    String summary = owner + ".json";
    boolean solved =
        purpose == Purpose.CHECK
            && written.containsKey(summary)
            && !kept.containsKey(summary)
            && ResultRecognizer.isSolvedSummary(folder.resolve(summary));
    if (solved) {
      String name = existing.freeName(owner + "-solved", "json", existing::isRecorded);
      kept.put(summary, name);
      entries.put(name, ResultManifest.Entry.of(Purpose.SOLVE, folder.resolve(summary)));
    }
    List<String> unrecorded = purpose == Purpose.SOLVE ? existing.unrecordedResults() : List.of();
    ResultManifest.write(entries, staging.path().resolve(ResultManifest.name(owner)));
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
      removeStale(earlier, existing);
      tellStale(unrecorded.stream().filter(name -> !entries.containsKey(name)).toList());
    }
  }

  /** Removes or reports the earlier files that this solve does not write again. */
  private void removeStale(Map<String, ResultManifest.Entry> stale, ExistingFiles existing) {
    List<String> removed = new ArrayList<>();
    List<String> left = new ArrayList<>();
    stale.forEach(
        (name, entry) -> {
          Ownership ownership = existing.ownership(name);
          Purpose from = entry.purpose();
          // Another case may read the mesh.
          boolean mesh = name.endsWith(".msh");
          if (ownership == Ownership.INPUT
              || (!mesh && (from == Purpose.CHECK || from == Purpose.STUDY))) {
            return;
          }
          if (!mesh
              && from == Purpose.SOLVE
              && ownership == Ownership.QTDG
              && folder.resolve(name).toFile().delete()) {
            removed.add(name);
          } else if (ownership != Ownership.USER) {
            left.add(name);
          }
        });
    tell(
        removed,
        "Removed %s, which was from an earlier run.",
        "Removed %s, which were from an earlier run.");
    tellStale(left);
  }

  private void tellStale(List<String> names) {
    tell(names, "%s is from an earlier run.", "%s are from an earlier run.");
  }

  /** Says a sentence of each file, but only one of a whole series. */
  private void tell(List<String> names, String ofOne, String ofSeries) {
    List<String> paths = names.stream().map(name -> folder.resolve(name).toString()).toList();
    for (String files : SeriesNames.abridged(paths)) {
      tell.accept((paths.contains(files) ? ofOne : ofSeries).replace("%s", files));
    }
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
