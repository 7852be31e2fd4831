# Why does the town earn less when gas is dear, and what would a heat pump change?
name: compare
case: .
scenarios:
  today: {}
  dear-gas: { series.gas_price: x1.3 }
  dear-gas-with-pump: { series.gas_price: x1.3, build: heat-pump }
