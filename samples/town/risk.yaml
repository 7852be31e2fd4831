# Does the heat pump still pay for itself when prices and weather are uncertain? Its capital is counted in every draw.
name: risk
case: .
scenarios:
  today: {}
  pump: { build: heat-pump }
samples:
  count: 20
  seed: 1
  draw:
    series.gas_price: { from: x0.7, likeliest: x1, to: x1.6 }
    series.power_price: { from: x0.7, to: x1.3 }
    year: [none, mild, cold]
