# Power price against gas price. The first values make the reference.
name: prices
case: ../metro
set: { patterns: generated }
vary:
  series.power_price: [x1, x0.9, x1.1]
  series.gas_price: [x1, x0.9, x1.1]
