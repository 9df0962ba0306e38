package io.puck.stan.library;

import io.puck.math.Wiener;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The Wiener diffusion model of choices and the times that they take. */
final class FirstPassages {
  private static final List<String> NAMES = List.of("y", "a", "t0", "w", "v", "sv", "sw", "st0");
  private static final String CHECKS = " where y - t0:positive";

  private FirstPassages() {}

  static void addTo(Entries library) {
    library.primitive(
        "real wiener_by__(real u, real w, real by)", "Wiener.standard($u, $w, (int) $by)");
    library.primitive(
        "real wiener_standard__(real u, real w)",
        "Wiener.standard($u, $w, 0)",
        "wiener_by__(u, w, 1)",
        "wiener_by__(u, w, 2)");
    String five =
        "reals y, reals a:positive, reals t0:nonnegative, reals w:proportion, reals v:finite";
    String shape = " - 2 * log(a) + wiener_standard__((y - t0) / square(a), 1 - w)";
    library.sum(
        "real wiener_lpdf(" + five + ")" + CHECKS,
        "v * (a * (1 - w) - 0.5 * v * (y - t0))" + shape);
    library.sum(
        "real wiener_spread__(" + five + ", reals sv:nonnegative)" + CHECKS,
        "(0.5 * square(sv * a * (1 - w)) + v * (a * (1 - w) - 0.5 * v * (y - t0))) / (1 +"
            + " square(sv) * (y - t0)) - 0.5 * log1p(square(sv) * (y - t0))"
            + shape);
    whole(library);
    for (String type : List.of("real", "vector")) {
      add(library, "wiener_lpdf", Wiener.DENSITY, type, 6);
      add(library, "wiener_lpdf", Wiener.DENSITY, type, 8);
      for (int count : new int[] {5, 8}) {
        add(library, "wiener_lcdf_unnorm", Wiener.BELOW, type, count);
        add(library, "wiener_lccdf_unnorm", Wiener.ABOVE, type, count);
      }
    }
  }

  /** With the parameters in the rows of one matrix, a call is little code. */
  private static void whole(Entries library) {
    String slots =
        "real what" + NAMES.stream().map(name -> ", real " + name).collect(Collectors.joining());
    String java =
        "(int) $what" + NAMES.stream().map(name -> ", $" + name).collect(Collectors.joining());
    library.primitive(
        "real wiener_slope__(real by, " + slots + ")", "Wiener.slope((int) $by, " + java + ")");
    library.primitive(
        "real wiener_whole__("
            + slots
            + ") where y - t0:positive; a:positive; t0:nonnegative; v:finite; sv:nonnegative;"
            + " sw:nonnegative; st0:nonnegative; w - sw / 2:proportion; w + sw / 2:proportion",
        "Wiener.log(" + java + ")",
        Stream.concat(
                Stream.of("0"),
                IntStream.range(0, NAMES.size())
                    .mapToObj(
                        k -> "wiener_slope__(" + k + ", what, " + String.join(", ", NAMES) + ")"))
            .toArray(String[]::new));
    library.define(
        "real wiener_rows__(int what, matrix given)",
        """
        matrix[8, cols(given)] p = append_row(given, rep_matrix(0, 8 - rows(given), cols(given)));
        real total = 0;
        if (rows(given) == 6) return wiener_spread__(p[1], p[2], p[3], p[4], p[5], p[6]);
        for (i in 1:cols(p)) total += wiener_whole__(what, p[1, i], p[2, i], p[3, i], p[4, i], p[5, i], p[6, i], p[7, i], p[8, i]);
        return total;
        """);
  }

  /** Stan's last argument is the precision of its derivatives, which is always bettered here. */
  private static void add(Entries library, String name, int what, String type, int count) {
    List<String> names = NAMES.subList(0, count);
    String start =
        "real "
            + name
            + "("
            + names.stream().map(each -> type + " " + each).collect(Collectors.joining(", "));
    String body =
        "wiener_rows__("
            + what
            + ", "
            + (type.equals("real")
                ? "to_matrix([" + String.join(", ", names) + "], " + count + ", 1))"
                : "[" + String.join("', ", names) + "'])");
    library.macro(start + ")", body);
    library.macro(start + ", real precision)", body);
  }
}
