prior: 2[a2]
save:
2- b

