%YAML 1.2
---
chains: !!int 4
step-size: 1e-3
save: [a, "b,c", 'd']
window-weights: 1,2
scale:
  - x=2
short-cut: true
overwrite: false
by: ''
...
