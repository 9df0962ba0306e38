# Writes brms's own program and data for each of many models: Rscript models.R OUT [PATTERN].
# Each folder gets model.stan, data.json, data.csv, and case.json with the arguments of puck fit and
# brms's name for each of the program's variables.
suppressMessages(library(brms))
set.seed(1)
n <- 200
d <- data.frame(x = rnorm(n), z = runif(n), f = sample(c("a", "b", "c"), n, TRUE), g = sample(10, n, TRUE),
                m = sample(5, n, TRUE), n = 3 + rpois(n, 5), s = runif(n, 0.2, 0.8), w1 = rnorm(n), w2 = rnorm(n))
eta <- with(d, 0.4 * x + 0.3 * (f == "b") + rnorm(10, 0, 0.4)[g])
kept <- rbinom(n, 1, plogis(1 + d$z))
d <- within(d, {
  y <- 4 + eta + exp(0.5 * z - 0.5) * (rgamma(n = length(z), 3) - 3) / sqrt(3)
  p <- rgamma(length(z), 3, 3 / exp(1 + eta / 2))
  k <- rnbinom(length(z), size = 4, mu = exp(1.3 + eta / 2))
  j <- rbinom(length(z), n, rbeta(length(z), 8 * plogis(eta / 2 - 1), 8 * plogis(1 - eta / 2)))
  b <- rbinom(length(z), 1, plogis(eta / 2 - 0.7))
  u <- rbeta(length(z), 8 * plogis(eta), 8 * plogis(-eta))
  o <- c("low", "mid", "high")[findInterval(eta + rlogis(length(z)), c(-0.7, 0.7)) + 1]
  cut <- sample(-1:2, length(z), TRUE, c(1, 6, 2, 1))
  curve <- sin(6 * z) * (1 + (f == "b")) + 0.3 * m + 0.3 * x^2 + rnorm(length(z), 0, 0.5)
  p0 <- p * kept; k0 <- k * kept; u0 <- u * kept; y2 <- y + 1; p2 <- p + 1; k2 <- k + 2; right <- as.integer(cut == 1)
})

case <- function(formula, family = "gaussian", brms = formula, priors = character()) {
  list(formula = formula, family = family, brms = brms, priors = priors)
}
cases <- list(
  sigma = case("bf(y ~ x + (1 | g), sigma ~ z + (1 | g))"),
  id = case("bf(y ~ x + (1 | i | g), sigma ~ z + (1 | i | g))"),
  nu = case("bf(y ~ 0 + Intercept + f, sigma ~ z, nu ~ 1)", "student"),
  zi = case("bf(k0 ~ x, zi ~ z, shape ~ 1)", "zero_inflated_negbinomial"),
  hurdle_poisson = case("bf(k0 ~ x + (1 | g), hu ~ z)", "hurdle_poisson"),
  hurdle_negbinomial = case("k0 ~ x", "hurdle_negbinomial"),
  hurdle_gamma = case("bf(p0 ~ x, hu ~ z, shape ~ z)", "hurdle_gamma"),
  hurdle_lognormal = case("p0 ~ x", "hurdle_lognormal"),
  weibull = case("bf(p | cens(cut, p2) ~ x, shape ~ z)", "weibull"),
  exponential = case("p | cens(right) ~ x", "exponential"),
  beta_binomial = case("j | trials(n) ~ x", "beta_binomial"),
  zero_inflated_beta = case("bf(u0 ~ x, phi ~ z)", "zero_inflated_beta"),
  skew_normal = case("y ~ x", "skew_normal"),
  asym_laplace = case("bf(y ~ x, quantile = 0.25)", "asym_laplace"),
  cloglog = case("b ~ x", "bernoulli(cloglog)"),
  cauchit = case("cbind(j, n - j) ~ x", "binomial(cauchit)", "j | trials(n) ~ x"),
  log = case("y ~ x", "gaussian(log)"),
  identity = case("k ~ x", "poisson(identity)"),
  softplus = case("k ~ x", "negbinomial(softplus)"),
  inverse = case("p ~ z", "Gamma(inverse)"),
  ordered = case('factor(o, levels = c("low", "mid", "high")) ~ x', "cumulative(cloglog)",
                 'ordered(o, levels = c("low", "mid", "high")) ~ x'),
  censored = case("y | cens(cut, y2) ~ x + (1 | g)"),
  censored_counts = case("k | cens(cut, k2) ~ x", "poisson"),
  truncated = case("p | trunc(lb = 0.05, ub = 30) ~ x", "lognormal"),
  truncated_counts = case("j | trunc(ub = n) ~ x", "poisson"),
  se = case("y | se(s) ~ x + (1 | g)"),
  se_sigma = case("y | se(s, sigma = TRUE) ~ x", "student"),
  terms = case('y ~ relevel(factor(f), ref = "b") + I(x > 0) + I(ifelse(z > 0.5, abs(x), log1p(z))) + as.factor(b)'),
  bounds = case("y ~ x + w1", priors = "b ~ normal(0, 1), lb = 0"),
  horseshoe = case("y ~ x + z + w1 + w2 + f", priors = "b ~ horseshoe(df = 3, par_ratio = 0.5)"),
  mo = case("curve ~ mo(m) + x"),
  smooth = case("curve ~ s(z) + s(x, k = 5) + m"),
  smooth_by = case("curve ~ f + s(z, by = f, k = 8) + (1 | g)"),
  cyclic = case('curve ~ s(z, bs = "cc") + m')
)

# The same proper priors on both sides. Puck writes a class and then its parameter.
common <- c(b = "normal(0, 2)", Intercept = "normal(0, 3)", sd = "exponential(1)", sds = "exponential(0.5)",
            sigma = "exponential(1)", shape = "gamma(2, 0.2)", phi = "gamma(2, 0.1)")

write_case <- function(name) {
  case <- cases[[name]]
  parts <- strsplit(case$family, "[()]")[[1]]
  family <- do.call(brmsfamily, as.list(parts))
  formula <- eval(parse(text = case$brms))
  classes <- unique(as.data.frame(get_prior(formula, d, family))[c("class", "dpar")])
  classes <- classes[classes$class %in% names(common), ]
  texts <- common[classes$class]
  own <- sub("b ~ ", "", case$priors)
  if (length(own)) texts[classes$class == "b"] <- own
  priors <- Reduce(`+`, Map(function(text, class, dpar) {
    set_prior(sub(", lb = 0", "", text), class, dpar = dpar, lb = if (grepl("lb = 0", text)) 0 else NA)
  }, texts, classes$class, classes$dpar))
  statements <- paste0(classes$class, ifelse(classes$dpar == "", "", "_"), classes$dpar, " ~ ", texts)
  data <- make_standata(formula, d, family, priors)
  fit <- brm(formula, d, family, priors, empty = TRUE)
  folder <- file.path(commandArgs(trailingOnly = TRUE)[1], name)
  dir.create(folder, recursive = TRUE, showWarnings = FALSE)
  writeLines(fit$model, file.path(folder, "model.stan"))
  data <- lapply(unclass(data), function(x) if (length(x) == 1 && is.null(dim(x))) jsonlite::unbox(x[[1]]) else unclass(x))
  jsonlite::write_json(data, file.path(folder, "data.json"), digits = NA)
  write.csv(d, file.path(folder, "data.csv"), row.names = FALSE)
  terms <- brmsterms(fit$formula)$dpars
  coefficients <- lapply(setNames(nm = names(terms)), function(dpar) {
    x <- colnames(make_standata(formula, d, family)[[if (dpar == "mu") "X" else paste0("X_", dpar)]])
    as.list(if (brms:::stan_center_X(terms[[dpar]])) setdiff(x, "Intercept") else x)
  })
  jsonlite::write_json(list(formula = case$formula, family = case$family, priors = as.list(statements),
                            coefficients = coefficients, effects = as.data.frame(fit$ranef)[c("id", "group", "cn", "coef", "dpar")]),
                       file.path(folder, "case.json"), auto_unbox = TRUE)
}
for (name in grep(c(commandArgs(trailingOnly = TRUE), "")[2], names(cases), value = TRUE)) write_case(name)
