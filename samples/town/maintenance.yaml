# Which week is best for the engine's maintenance? The reference is the week that the case has now.
name: maintenance
case: .
set:
  gap: 0.05%
vary:
  outages.engine.start: { from: 2026-02-02, to: 2026-11-23, step: 14 }
