package io.puck.regression.family;

import io.puck.model.BadInputException;
import io.puck.model.density.Spelling;
import io.puck.regression.likelihood.Link;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a family as brms writes it. */
final class FamilySyntax {
  private static final Pattern CALL = Pattern.compile("(\\w+)(?:\\(([^()]*)\\))?");
  private static final Pattern ARGUMENT =
      Pattern.compile("(?:link(?:_(\\w+))?=)?[\"']?(\\w+)[\"']?");

  /** The families of brms that Puck lacks, none of which is a slip for one that it has. */
  private static final Set<String> LEFT_OUT =
      Set.of(
          "acat",
          "com_poisson",
          "cox",
          "cratio",
          "custom_family",
          "dirichlet",
          "dirichlet_multinomial",
          "discrete_weibull",
          "exgaussian",
          "frechet",
          "gen_extreme_value",
          "geometric",
          "hurdle_cumulative",
          "inverse.gaussian",
          "logistic_normal",
          "mixture",
          "multinomial",
          "negbinomial2",
          "shifted_lognormal",
          "sratio",
          "von_mises",
          "wiener",
          "xbeta",
          "zero_inflated_asym_laplace",
          "zero_inflated_beta_binomial",
          "zero_inflated_binomial",
          "zero_one_inflated_beta");

  private static final int MOST_SLIPS = 2;

  private FamilySyntax() {}

  static Family parse(String text) {
    String plain = text.replaceAll("\\s", "").toLowerCase(Locale.ROOT);
    Family family = named(plain.replaceFirst("(?s)\\(.*", ""), text);
    Matcher call = CALL.matcher(plain);
    if (!call.matches()) {
      throw malformed(text, family);
    }
    Map<String, Link> links = new HashMap<>();
    Set<String> given = new HashSet<>();
    Link link = family.link();
    for (String each :
        call.group(2) == null || call.group(2).isEmpty()
            ? new String[0]
            : call.group(2).split(",", -1)) {
      Matcher argument = ARGUMENT.matcher(each);
      if (!argument.matches() || !given.add(String.valueOf(argument.group(1)))) {
        throw malformed(text, family);
      }
      if (argument.group(1) == null) {
        link = link(argument.group(2), family.allowedLinks(), "--family " + family.name());
      } else {
        Auxiliary auxiliary = auxiliary(family, argument.group(1));
        links.put(auxiliary.name(), link(argument.group(2), auxiliary.links(), auxiliary.name()));
        links.remove(auxiliary.name(), auxiliary.link());
      }
    }
    return new Family(family.name(), link, Map.copyOf(links));
  }

  private static Family named(String name, String text) {
    List<String> names = Family.all().stream().map(Family::name).toList();
    if (names.contains(name)) {
      return Family.of(name);
    }
    throw new BadInputException(
        LEFT_OUT.contains(name)
            ? "--family "
                + name
                + " is one that formulas do not have. Give --stan the program that brms's"
                + " make_stancode() writes."
            : "--family '"
                + text
                + "' is not known. "
                + Spelling.nearest(name, names, MOST_SLIPS)
                    .orElse("The families are: " + String.join(", ", names) + "."));
  }

  static Auxiliary auxiliary(Family family, String name) {
    return family.auxiliaries().stream()
        .filter(each -> each.name().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "--family "
                        + family.name()
                        + " has no parameter '"
                        + name
                        + "' to model or fix. "
                        + (family.auxiliaries().isEmpty()
                            ? "It has only its mean."
                            : "It has: "
                                + Spelling.list(
                                    family.auxiliaries().stream().map(Auxiliary::name).toList())
                                + ".")));
  }

  private static Link link(String name, List<Link> allowed, String owner) {
    return allowed.stream()
        .filter(link -> link.label().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    owner
                        + " has no link '"
                        + name
                        + "'. It has: "
                        + Spelling.list(allowed.stream().map(Link::label).toList())
                        + "."));
  }

  private static BadInputException malformed(String text, Family family) {
    return new BadInputException(
        "--family '"
            + text
            + "': write it like "
            + family.name()
            + "(link = \""
            + family.link().label()
            + "\").");
  }
}
