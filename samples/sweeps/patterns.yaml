# What more patterns are worth: all that the operators gave, the first few of them, and any schedule at all.
name: patterns
case: ../metro
set: { gap: 0.5% }
vary:
  patterns: [given, 14, 42, generated]
