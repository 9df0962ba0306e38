# Runs Stan at its defaults, on its _glm functions: Rscript stan.R FAMILY DATA-FOLDER OUT-FOLDER.
source(file.path(dirname(sub("--file=", "", grep("^--file=", commandArgs(), value = TRUE))), "peer.R"))
counts <- arguments[1] == "negbinomial"
doubles <- function(name) {
  path <- file.path(arguments[2], name)
  readBin(path, "double", file.size(path) / 8)
}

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
write_outcome(draws[, , -dim(draws)[3]], fit, seconds)
