# What does the new tariff cost us?
name: tariff
case: .
set: { gap: 0.1% }
scenarios:
  today: {}
  new-tariff: { series.peak_fee: 70, meters.works.peak_charge: 4000 }
