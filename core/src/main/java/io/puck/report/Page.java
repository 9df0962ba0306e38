package io.puck.report;

import java.util.List;

/** The frame of a report: the verdict, the sections, and how the run was made. */
final class Page {
  private static final String STYLE =
      """
      body { font: 15px/1.45 system-ui, sans-serif; color: #1c2128; background: #fff;
        max-width: 1120px; margin: 0 auto; padding: 16px; overflow-wrap: anywhere }
      h1 { font-size: 26px; margin: 0 }
      h2 { font-size: 19px; margin: 32px 0 4px }
      p { margin: 4px 0 10px }
      header { padding: 14px 18px; border-left: 8px solid #1a7f37; background: #e9f7ec }
      header.failed { border-color: #c62828; background: #fdecec }
      .row { display: flex; flex-wrap: wrap; gap: 6px 16px; align-items: flex-start }
      figure { margin: 0; max-width: 100% }
      figcaption { font-size: 13px; font-weight: 600 }
      .scroll { overflow: auto } .long { max-height: 460px }
      table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums }
      th, td { padding: 2px 10px; text-align: right; white-space: nowrap }
      th { position: sticky; top: 0; background: #eef1f4 }
      th:first-child, td:first-child { text-align: left }
      .marked { background: #fdecec; font-weight: 600 }
      svg { display: block }
      text { font-size: 11px; fill: #4b5560 }
      path { fill: none; stroke: var(--c); stroke-linecap: round; stroke-linejoin: round }
      .grid { stroke: #e3e6ea }
      .trace { stroke-width: .7; opacity: .65 }
      .curve { stroke-width: 1.4 }
      .c0 { --c: #0072b2 } .c1 { --c: #e69f00 } .c2 { --c: #009e73 } .c3 { --c: #cc79a7 }
      .c4 { --c: #56b4e9 } .c5 { --c: #d55e00 } .c6 { --c: #888 } .c7 { --c: #000 }
      .band { fill: var(--c); stroke: none; opacity: .2 } .effect { stroke-width: 2 } .point { stroke-width: 7 }
      .key { font-size: 12px; border-left: 12px solid var(--c); padding: 0 8px 0 4px }
      .doubt { padding: 0 18px 10px; border-left: 8px solid #b26a00; background: #fff6e5 }
      .doubt h2 { padding-top: 12px; margin-top: 12px }
      .interval { stroke: #0072b2; stroke-width: 2.5 } .thin { stroke: #56b4e9 } .median { stroke: #1c2128; stroke-width: 7 }
      .dots { stroke: #0072b2; stroke-width: 2.5; opacity: .45 }
      .divergent { stroke: #d50000; stroke-width: 5 }
      .simulated { stroke: #56b4e9; opacity: .3 } .observed { stroke: #000; stroke-width: 1.8 }
      """;

  private Page() {}

  /** All but {@code sections} is text. */
  static String of(
      String title,
      boolean converged,
      String lead,
      List<String> warnings,
      String sections,
      List<String> facts) {
    return "<!DOCTYPE html>\n"
        + "<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
        + "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
        + "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none';"
        + " style-src 'unsafe-inline'\">\n"
        + Html.element("title", "Puck: " + title)
        + "<style>\n"
        + STYLE
        + "</style></head><body>\n"
        + (converged ? "<header>\n" : "<header class=\"failed\">\n")
        + Html.element("h1", converged ? "Converged" : "Not converged")
        + Html.element("p", title)
        + Html.element("p", lead)
        + Html.list(warnings)
        + "</header>\n"
        + sections
        + (facts.isEmpty() ? "" : Html.element("h2", "The run"))
        + Html.list(facts)
        + "</body></html>\n";
  }

  static String section(String heading, String guide, String content) {
    return Html.element("h2", heading) + Html.element("p", guide) + content;
  }
}
