# The paper's Figure 4: what barring modes in some months costs, month by month.
name: mode-sets
case: ../metro
set: { patterns: generated, gap: 0.1% }
vary:
  mode_set: [full, restricted]
