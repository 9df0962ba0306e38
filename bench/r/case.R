# A case is a folder with data.csv, and case.json with the arguments of puck fit.
suppressMessages(library(brms))

# Writes brms's model.stan and data.json for a case into `out`. Returns brms's names for the slopes
# and the group terms, keyed by the program's.
write_program <- function(case, out) {
  flags <- jsonlite::fromJSON(file.path(case, "case.json"))$args
  given <- function(flag) flags[which(flags == flag) + 1]
  priors <- Reduce(`+`, lapply(strsplit(given("--prior"), " ~ "), function(p) set_prior(p[2], class = p[1])))
  rows <- read.csv(file.path(case, "data.csv"))
  model <- list(as.formula(given("--formula")), data = rows, family = given("--family"), prior = priors)
  data <- do.call(make_standata, model)
  dir.create(out, recursive = TRUE, showWarnings = FALSE)
  writeLines(do.call(make_stancode, model), file.path(out, "model.stan"))
  values <- lapply(data, function(x) if (is.null(dim(x)) && length(x) == 1) jsonlite::unbox(c(x)) else unclass(x))
  jsonlite::write_json(values, file.path(out, "data.json"), digits = NA)
  brms_names(colnames(data$X)[-1], do.call(brm, c(model, empty = TRUE))$ranef)
}

brms_names <- function(slopes, effects) {
  renamed <- setNames(sprintf("b_%s", slopes), sprintf("b[%d]", seq_along(slopes)))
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
  renamed
}
