# PSIS-LOO of a matrix of doubles, draws by rows: Rscript loo.R FILE DRAWS. Prints each row's figures.
arguments <- commandArgs(trailingOnly = TRUE)
values <- readBin(arguments[1], "double", file.size(arguments[1]) / 8)
log_lik <- matrix(values, nrow = as.integer(arguments[2]), byrow = TRUE)
result <- suppressWarnings(loo::loo(log_lik, r_eff = rep(1, ncol(log_lik))))
figures <- data.frame(result$pointwise[, c("elpd_loo", "p_loo")], pareto_k = result$diagnostics$pareto_k)
write.csv(figures, row.names = FALSE)
