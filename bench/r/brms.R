# Runs brms at its defaults: Rscript brms.R FAMILY DATA-FOLDER OUT-FOLDER FORMULA PRIOR...
source(file.path(dirname(sub("--file=", "", grep("^--file=", commandArgs(), value = TRUE))), "peer.R"))
suppressMessages(library(brms))

statements <- strsplit(arguments[-(1:4)], " ~ ")
priors <- Reduce(`+`, lapply(statements, function(p) set_prior(p[2], class = p[1])))
rows <- read.csv(file.path(arguments[2], "table.csv"))
cores <- parallel::detectCores()
fit <- brm(as.formula(arguments[4]), rows, arguments[1], priors, seed = 1, cores = cores)

draws <- as_draws_array(fit, variable = "^(b_|sd_|r_|sigma$)", regex = TRUE)
write_outcome(unclass(draws), fit$fit, sum(get_elapsed_time(fit$fit)) / min(cores, 4))
