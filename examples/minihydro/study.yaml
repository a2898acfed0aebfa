name: Minicentral de Lurini
credit: Soncco, Universidad Nacional del Altiplano, 2017
# The study proposes a service every 1,800 h, for 96 % reliability.
at: 1800
b_lives: 4
intervals:
  cojinetes: {reliability: 96%, current: 1800}
  cojinetes, con la Weibull del estudio: {beta: 2.032, eta: 1474, unit: hours, reliability: 96%, current: 1800}
