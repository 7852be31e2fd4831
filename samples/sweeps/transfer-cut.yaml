# The paper's Table 2 and Figure 3. A cut of 100% is independent operation.
name: transfer-cut
case: ../metro
set: { patterns: generated }
vary:
  cut_ratio: [0%, 10%, 20%, 30%, 40%, 100%]
