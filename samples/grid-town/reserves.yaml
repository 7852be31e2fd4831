# What are the reserve markets worth to us?
name: reserves
case: .
set: { gap: 0.1% }
scenarios:
  without: { reserves.*.max: 0 }
  with: {}
