# How do three weather years differ? `none` is the case's own demand.
name: weather
case: .
vary:
  year: [none, mild, cold]
