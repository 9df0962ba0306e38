{seed: 1, thin: 3, prior: [b, {a: c}], <<: {draws: 5}, by: ${HOME}}
