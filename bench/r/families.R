# Simulates a data set for each of several families, and fits it with brms: Rscript families.R OUT.
# Each case's folder gets data.csv, the arguments of puck fit, and brms's posterior as reference.csv.
suppressMessages(library(brms))
rstan::rstan_options(boost_lib = "/usr/include")
set.seed(1)
n <- 400
rows <- data.frame(x = rnorm(n, 2), f = sample(c("a", "b", "c"), n, TRUE), g = sample(12, n, TRUE))
eta <- with(rows, 0.5 * (x - 2) + 0.6 * (f == "b") + rnorm(12, 0, 0.6)[g])
rows$share <- rbeta(n, 8 * plogis(eta), 8 * plogis(-eta))
rows$count <- rbinom(n, 1, 0.7) * rnbinom(n, size = 4, mu = exp(1 + eta))
rows$grade <- findInterval(eta + rlogis(n), c(-1, 0.3, 1.5)) + 1
rows$kind <- c("p", "q", "r")[max.col(cbind(0, eta, 0.5 - eta) - log(matrix(rexp(3 * n), n)))]

common <- c("Intercept ~ normal(0, 3)", "b ~ normal(0, 2)", "sd ~ exponential(1)")
cases <- list(
  beta = list("share ~ x + f + (1 + x | g)", "beta", "phi ~ gamma(2, 0.1)", "cor ~ lkj(2)"),
  zip = list("count ~ x + (1 | g / f)", "zero_inflated_poisson", "zi ~ beta(2, 2)"),
  zinb = list("count ~ x + f + (x || g)", "zero_inflated_negbinomial", "zi ~ beta(2, 2)", "shape ~ gamma(2, 0.2)"),
  cumulative = list("grade ~ x + f + (1 | g)", "cumulative"),
  categorical = list("kind ~ x + f + (1 | g)", "categorical")
)

fit_case <- function(name) {
  case <- cases[[name]]
  statements <- c(common, unlist(case[-(1:2)]))
  predictors <- if (name == "categorical") c("muq", "mur") else ""
  priors <- Reduce(`+`, lapply(strsplit(statements, " ~ "), function(p) set_prior(p[2], class = p[1], dpar = predictors)))
  fit <- brm(as.formula(case[[1]]), rows, case[[2]], priors, iter = 3000, warmup = 500, seed = 1,
             refresh = 0, control = list(adapt_delta = 0.95))
  draws <- as_draws_array(fit, variable = "^(b_|sd_|cor_|r_|phi$|zi$|shape$)", regex = TRUE)
  folder <- file.path(commandArgs(trailingOnly = TRUE)[1], name)
  dir.create(folder, recursive = TRUE, showWarnings = FALSE)
  write.csv(rows, file.path(folder, "data.csv"), row.names = FALSE)
  arguments <- c("--formula", case[[1]], "--family", case[[2]], rbind("--prior", statements))
  writeLines(arguments, file.path(folder, "arguments.txt"))
  moments <- posterior::summarise_draws(draws, "mean", "sd", "mcse_mean", "mcse_sd")
  write.csv(lapply(moments, function(column) as.vector(unclass(column))), file.path(folder, "reference.csv"), row.names = FALSE)
}
print(parallel::mclapply(names(cases), fit_case, mc.cores = parallel::detectCores(), mc.preschedule = FALSE))
