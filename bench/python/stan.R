# Runs Stan at its defaults, on its _glm functions: Rscript stan.R FAMILY DATA-FOLDER OUT-FOLDER.
# Writes the same files as peer.py.
arguments <- commandArgs(trailingOnly = TRUE)
counts <- arguments[1] == "negbinomial"
doubles <- function(name) {
  path <- file.path(arguments[2], name)
  readBin(path, "double", file.size(path) / 8)
}

makevars <- tempfile()
writeLines(paste0(c("CXXFLAGS", "CXX14FLAGS", "CXX17FLAGS"), " = -O3 -march=native -w"), makevars)
Sys.setenv(R_MAKEVARS_USER = makevars)
suppressMessages(library(rstan))
rstan_options(boost_lib = "/usr/include")

model <- stan_model(model_code = paste(
  "data { int n; int k; matrix[n, k] x; int y[n]; }",
  "parameters { real a; vector[k] b;", if (counts) "real<lower=0> shape;", "}",
  "model { a ~ normal(0, 5); b ~ normal(0, 2.5);",
  if (counts) "shape ~ exponential(0.5); y ~ neg_binomial_2_log_glm(x, a, b, shape);"
  else "y ~ bernoulli_logit_glm(x, a, b);",
  "}\n"
))
y <- as.integer(doubles("y.f64"))
x <- matrix(doubles("x.f64"), nrow = length(y))
seconds <- system.time(
  fit <- sampling(model, list(n = nrow(x), k = ncol(x), x = x, y = y),
                  seed = 1, cores = parallel::detectCores())
)[["elapsed"]]

draws <- as.array(fit)
writeBin(as.vector(aperm(draws[, , -dim(draws)[3]], c(3, 1, 2))), file.path(arguments[3], "draws.f64"))
gradients <- sum(sapply(get_sampler_params(fit), function(chain) sum(chain[, "n_leapfrog__"])))
cat(seconds, gradients, file = file.path(arguments[3], "cost.txt"))
