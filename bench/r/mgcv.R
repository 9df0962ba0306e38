# Prints the seconds that mgcv takes to fit, once it has the rows: mgcv.R CSV FORMULA FAMILY gam|bam|discrete.
suppressMessages(library(mgcv))
given <- commandArgs(trailingOnly = TRUE)
d <- read.csv(given[1])
formula <- as.formula(given[2])
cat(system.time(
  if (given[4] == "gam") gam(formula, given[3], d) else bam(formula, given[3], d, discrete = given[4] == "discrete")
)[["elapsed"]])
