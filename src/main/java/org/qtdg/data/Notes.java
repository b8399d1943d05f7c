package org.qtdg.data;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.qtdg.base.Text;
import org.qtdg.base.Warning;

/** Collects what the report must say on how a file was read. */
final class Notes {
  private final Path file;
  private final List<Warning> warnings = new ArrayList<>();
  private final List<String> remarks = new ArrayList<>();

  Notes(Path file) {
    this.file = file;
  }

  void warn(Warning warning) {
    warnings.add(warning);
  }

  void remark(String sentence) {
    remarks.add(Text.printable("In " + file.getFileName() + ", " + sentence));
  }

  /** The contents of the file, with these notes. */
  DataFile file(Optional<DataField> field, Optional<LookupTable> function) {
    return new DataFile(field, function, List.copyOf(warnings), List.copyOf(remarks));
  }
}
