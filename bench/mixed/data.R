# Writes the data of each model in a list as CSV: Rscript data.R MODELS.TSV EXAMPLES-FOLDER OUT-FOLDER
arguments <- commandArgs(trailingOnly = TRUE)
models <- read.delim(arguments[1])
dir.create(arguments[3], recursive = TRUE, showWarnings = FALSE)
for (i in seq_len(nrow(models))) {
  out <- file.path(arguments[3], paste0(models$name[i], ".csv"))
  if (models$package[i] == "puck") {
    file.copy(file.path(arguments[2], paste0(models$data[i], ".csv")), out, overwrite = TRUE)
  } else {
    data(list = models$data[i], package = models$package[i])
    write.csv(as.data.frame(get(models$data[i])), out, row.names = FALSE)
  }
}
