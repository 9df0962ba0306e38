# Fits the program and data that brms writes for a case, and gives the summary brms's names.
# Rscript programs.R PUCK CASE OUT [OPTION]...; CASE holds data.csv, and case.json with fit's arguments.
source(file.path(dirname(sub("--file=", "", grep("^--file=", commandArgs(), value = TRUE))), "case.R"))
arguments <- commandArgs(trailingOnly = TRUE)
out <- arguments[3]
renamed <- write_program(arguments[2], out)

stopifnot(0 == system2(arguments[1], shQuote(c(
  "fit", "--stan", file.path(out, "model.stan"), "--data", file.path(out, "data.json"),
  "--out", file.path(out, "run"), "--overwrite", arguments[-(1:3)]
)), stdout = FALSE))

summary <- read.csv(file.path(out, "run", "summary.csv"), colClasses = "character")
known <- summary$variable %in% names(renamed)
summary$variable[known] <- renamed[summary$variable[known]]
write.csv(summary, file.path(out, "summary.csv"), row.names = FALSE)
