package org.qtdg.output.picture;

import java.awt.Color;
import java.util.List;
import java.util.Locale;
import java.util.function.IntUnaryOperator;
import org.qtdg.model.Model;

/** The colour map, from dark blue through green to yellow. It stays monotone in greyscale. */
final class Colours {
  private static final int[] STOPS = {0x30145c, 0x34529a, 0x1f8f96, 0x52c06a, 0xf7e42a};

  private static final int[] GROUPS = {
    0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe6b800, 0x56b4e9, 0x7b3fa0, 0x8c6d31
  };

  private Colours() {}

  /** The colour at a share of the scale, from 0 to 1. */
  static Color at(double share) {
    double position = Math.max(0, Math.min(1, share)) * (STOPS.length - 1);
    int stop = Math.min((int) position, STOPS.length - 2);
    IntUnaryOperator channel =
        shift ->
            (int)
                Math.round(
                    (STOPS[stop] >> shift & 255) * (stop + 1 - position)
                        + (STOPS[stop + 1] >> shift & 255) * (position - stop));
    return new Color(channel.applyAsInt(16), channel.applyAsInt(8), channel.applyAsInt(0));
  }

  /** The RGB colour of one of these groups. Faces in no group are grey. */
  static int ofGroup(List<String> names, int index) {
    if (names.get(index).equals(FaceGroups.displayName(Model.OTHERS))) {
      return 0x9aa0a6;
    }
    return index < GROUPS.length
        ? GROUPS[index]
        : Color.HSBtoRGB(index * 0.381966f, 0.4f + index % 3 * 0.25f, index % 2 == 0 ? 0.9f : 0.6f)
            & 0xffffff;
  }

  static String css(int rgb) {
    return String.format(Locale.ROOT, "#%06x", rgb & 0xffffff);
  }
}
