# Fits each group with Stan at its defaults, a group on each core: Rscript loop.R PROGRAM DATA.csv LIMIT.
# Prints the groups that were finished within LIMIT seconds and the seconds taken, compiling apart.
source(file.path(dirname(sub("--file=", "", grep("^--file=", commandArgs(), value = TRUE))), "peer.R"))
model <- stan_model(arguments[1])
rows <- read.csv(arguments[2])
groups <- split(rows, rows$g)

start <- Sys.time()
elapsed <- function() as.numeric(Sys.time() - start, units = "secs")
finished <- parallel::mclapply(groups, mc.cores = parallel::detectCores(), function(group) {
  if (elapsed() > as.numeric(arguments[3])) return(FALSE)
  data <- list(N = nrow(group), x = as.matrix(group[c("x_1", "x_2", "x_3")]), y = group$y)
  nrow(summary(sampling(model, data, seed = 1, refresh = 0))$summary) > 0
})
cat(sum(unlist(finished)), elapsed(), "\n")
