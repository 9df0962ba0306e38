# lme4's point estimate of a logistic mixed model, at its defaults: Rscript glmer.R DATA.csv FORMULA
arguments <- commandArgs(trailingOnly = TRUE)
fit <- lme4::glmer(as.formula(arguments[2]), read.csv(arguments[1]), family = binomial)
print(lme4::fixef(fit))
