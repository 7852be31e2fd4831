# The paper's Table 2 for two weeks in spring: a first sweep.
name: transfer-cut-two-weeks
case: ../metro
set:
  from: 2017-04-03
  to: 2017-04-16
  patterns: generated
vary:
  cut_ratio: [0%, 10%, 20%, 30%, 40%]
