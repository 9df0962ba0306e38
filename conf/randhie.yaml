# Doctor visits in the RAND Health Insurance Experiment: bin/puck fit --config conf/randhie.yaml
# Keys are the options of `puck fit`. Paths are relative to where the command is run.
data: examples/randhie.csv
formula: mdvis ~ lncoins + idp + lpi + fmde + physlm + disea + hlthg + hlthf + hlthp
family: negbinomial
prior:
  - Intercept ~ normal(0, 5)
  - b ~ normal(0, 2.5)
  - shape ~ exponential(0.5)
seed: 1
strict: true
out: runs/randhie
