# What the scripts that time Stan share: the compiler's flags, and the files that peer.py writes too.
arguments <- commandArgs(trailingOnly = TRUE)
makevars <- tempfile()
# Debian's rstan shares vectors with the model, which crashes unless both align and free them alike.
flags <- " = -O3 -march=native -DEIGEN_MAX_ALIGN_BYTES=16 -DEIGEN_MALLOC_ALREADY_ALIGNED=1 -w"
writeLines(paste0(c("CXXFLAGS", "CXX14FLAGS", "CXX17FLAGS"), flags), makevars)
Sys.setenv(R_MAKEVARS_USER = makevars)
suppressMessages(library(rstan))
rstan_options(boost_lib = "/usr/include")

write_outcome <- function(draws, fit, seconds) {
  writeBin(as.vector(aperm(draws, c(3, 1, 2))), file.path(arguments[3], "draws.f64"))
  gradients <- sum(sapply(get_sampler_params(fit), function(chain) sum(chain[, "n_leapfrog__"])))
  cat(seconds, gradients, file = file.path(arguments[3], "cost.txt"))
}
