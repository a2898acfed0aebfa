# Made up for this example: the log has no failure to take figures from.
name: Estación Dolores
runs: 1000
crews: 1
demand: 2700 # L/s
production_value: 0.4 # of 1 L/s for an hour
spares:
  rotor: {stock: 0, lead_time: 45 días}
blocks:
  Captación: {mtbf: 20000, mttr: 12}
  T1: &transformador {mtbf: 40000, mttr: 700}
  T2: *transformador
  B1: &bomba
    life: {weibull: {beta: 1.55, eta: 4100}}
    mttr: 54
    spare: rotor
    capacity: 900
    failure_cost: 3000
  B2: *bomba
  B3: *bomba
  B4: *bomba
  B5: *bomba
  B6: *bomba
subsystems:
  Transformadores: {parallel: [T1, T2]}
  Bombas: {k: 3, standby: [B1, B2, B3, B4, B5, B6], switch: 98%}
system:
  series: [Captación, Transformadores, Bombas]
scenarios:
  Un rotor en bodega:
    spares: {rotor: {stock: 1}}
    yearly_cost: 4000
  Segunda cuadrilla:
    crews: 2
    yearly_cost: 45000
  Séptima bomba:
    blocks: {B7: *bomba}
    subsystems:
      Bombas: {k: 3, standby: [B1, B2, B3, B4, B5, B6, B7], switch: 98%}
    yearly_cost: 30000
