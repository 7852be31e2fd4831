# What are the reserve markets worth to us?
name: reserves
case: .
set: { gap: 0.1% }
scenarios:
  no-reserves: { reserves.*.max: 0 }
  reserves: {}
