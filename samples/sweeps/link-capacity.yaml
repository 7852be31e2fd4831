# One link from half its size to twice its size.
name: link-capacity
case: ../metro
set: { patterns: generated, gap: 0.1% }
vary:
  links.S05-S10.size: [x1, x0.5, x0.75, x1.5, x2]
