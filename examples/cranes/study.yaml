name: Camiones grúa, Barranquilla
credit: Orozco, Universidad Industrial de Santander, 2018
currency: COP
intervals:
  preventive_cost: 850000
  failure_cost: 2850000
  usage: 66000
  current: 7500 km
  frenos: {}
  frenos, con la Weibull del estudio: {beta: 1.5, eta: 18500, unit: km}
plan:
  start: 2019-01-07
