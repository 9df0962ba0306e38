formula: >-
  y ~ x
  + z
? data
: &p "a\tb\u00e9\x41\U0001F600"
out: *p
init: |2+
   text # kept
