package org.qtdg.reader;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import net.jpountz.lz4.LZ4Exception;
import net.jpountz.lz4.LZ4Factory;
import org.qtdg.base.InputException;
import org.qtdg.base.Text;
import org.tukaani.xz.ArrayCache;
import org.tukaani.xz.BasicArrayCache;
import org.tukaani.xz.SingleXZInputStream;

/** Unpacks the blocks of VTK's arrays. A library is loaded only when its class here is made. */
interface Decompressor {
  /** Fills a part of {@code data}, and says whether the block was sound and of just that length. */
  boolean unpack(byte[] packed, byte[] data, int at, int length);

  /** The decompressor for the class that a file names. */
  static Decompressor named(String compressor, String file) {
    return switch (compressor) {
      case "vtkZLibDataCompressor" -> new Zlib();
      case "vtkLZ4DataCompressor" -> new Lz4();
      case "vtkLZMADataCompressor" -> new Lzma();
      default ->
          throw new InputException(
              file
                  + ": data packed by "
                  + Text.excerpt(compressor)
                  + " cannot be read. Save the file with ZLib, LZ4 or LZMA as the compressor, or with none.");
    };
  }

  /** Blocks of zlib. */
  final class Zlib implements Decompressor {
    @Override
    public boolean unpack(byte[] packed, byte[] data, int at, int length) {
      Inflater inflater = new Inflater();
      try {
        inflater.setInput(packed);
        // The checksum is verified only once the end of the block has been met.
        return inflater.inflate(data, at, length) == length
            && inflater.inflate(new byte[1]) == 0
            && inflater.finished();
      } catch (DataFormatException damaged) {
        return false;
      } finally {
        inflater.end();
      }
    }
  }

  /** Bare blocks of LZ4, read by the library's plain Java, which checks every bound. */
  final class Lz4 implements Decompressor {
    @Override
    public boolean unpack(byte[] packed, byte[] data, int at, int length) {
      try {
        return LZ4Factory.safeInstance()
                .safeDecompressor()
                .decompress(packed, 0, packed.length, data, at, length)
            == length;
      } catch (LZ4Exception | IndexOutOfBoundsException damaged) {
        return false;
      }
    }
  }

  /** Blocks that are each a stream of XZ. */
  final class Lzma implements Decompressor {
    /** In KiB. The highest level has a dictionary of 64 MiB. */
    private static final int MEMORY_LIMIT = 65 << 10;

    /** Without this, each block of 32 kB would allocate a dictionary of megabytes. */
    private final ArrayCache dictionaries = new BasicArrayCache();

    @Override
    public boolean unpack(byte[] packed, byte[] data, int at, int length) {
      try (InputStream in =
          new SingleXZInputStream(new ByteArrayInputStream(packed), MEMORY_LIMIT, dictionaries)) {
        return in.readNBytes(data, at, length) == length && in.read() < 0;
      } catch (IOException damaged) {
        return false;
      }
    }
  }
}
