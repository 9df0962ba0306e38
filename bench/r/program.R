# Writes the program and the data that brms makes, at its default priors: program.R CSV FORMULA FAMILY FOLDER.
suppressMessages(library(brms))
given <- commandArgs(trailingOnly = TRUE)
d <- read.csv(given[1])
formula <- eval(parse(text = given[2]))
writeLines(make_stancode(formula, d, given[3]), file.path(given[4], "model.stan"))
data <- lapply(unclass(make_standata(formula, d, given[3])),
               function(x) if (length(x) == 1 && is.null(dim(x))) jsonlite::unbox(x[[1]]) else unclass(x))
jsonlite::write_json(data, file.path(given[4], "data.json"), digits = NA)
