# Fits the program and data that brms writes for a case, and gives the summary brms's names.
# Rscript programs.R PUCK CASE OUT [OPTION]...; CASE holds data.csv, and case.json with fit's arguments.
arguments <- commandArgs(trailingOnly = TRUE)
suppressMessages(library(brms))
case <- jsonlite::fromJSON(file.path(arguments[2], "case.json"))$args
given <- function(flag) case[which(case == flag) + 1]
out <- arguments[3]
dir.create(out, recursive = TRUE, showWarnings = FALSE)

priors <- Reduce(`+`, lapply(strsplit(given("--prior"), " ~ "), function(p) set_prior(p[2], class = p[1])))
rows <- read.csv(file.path(arguments[2], "data.csv"))
model <- list(as.formula(given("--formula")), data = rows, family = given("--family"), prior = priors)
data <- do.call(make_standata, model)
writeLines(do.call(make_stancode, model), file.path(out, "model.stan"))
values <- lapply(data, function(x) if (is.null(dim(x)) && length(x) == 1) jsonlite::unbox(c(x)) else unclass(x))
jsonlite::write_json(values, file.path(out, "data.json"), digits = NA)

stopifnot(0 == system2(arguments[1], shQuote(c(
  "fit", "--stan", file.path(out, "model.stan"), "--data", file.path(out, "data.json"),
  "--out", file.path(out, "run"), "--overwrite", arguments[-(1:3)]
)), stdout = FALSE))

slopes <- colnames(data$X)[-1]
renamed <- setNames(paste0("b_", slopes), sprintf("b[%d]", seq_along(slopes)))
effects <- do.call(brm, c(model, empty = TRUE))$ranef
for (i in seq_len(nrow(effects))) {
  effect <- effects[i, ]
  levels <- attr(effects, "levels")[[effect$group]]
  renamed[sprintf("sd_%d[%d]", effect$id, effect$cn)] <- paste0("sd_", effect$group, "__", effect$coef)
  renamed[sprintf("r_%d_%d[%d]", effect$id, effect$cn, seq_along(levels))] <-
    sprintf("r_%s[%s,%s]", effect$group, levels, effect$coef)
  earlier <- effects$coef[effects$id == effect$id & effects$cn < effect$cn]
  renamed[sprintf("cor_%d[%d]", effect$id, choose(effect$cn - 1, 2) + seq_along(earlier))] <-
    sprintf("cor_%s__%s__%s", effect$group, earlier, effect$coef)
}
summary <- read.csv(file.path(out, "run", "summary.csv"), colClasses = "character")
known <- summary$variable %in% names(renamed)
summary$variable[known] <- renamed[summary$variable[known]]
write.csv(summary, file.path(out, "summary.csv"), row.names = FALSE)
