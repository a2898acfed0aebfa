# The texts of a type or state column that mean the same in every plant. Words
# such as "mantenimiento" and "outage" around them do not count. Texts that
# plants use in different senses (PM, inspección, parada) are left for the user.
states:
  operating: >-
    OP, OF, running, run, up, operation, operational, in service, online,
    operando, operación, operativo, operativa, servicio, funcionando, funcionamiento, marcha, operacional, serviço, rodando
  derated: D, derate, derating, forced derating, derrateo, derrateado, derrateada, limitada, limitación, restricción, restrição
  planned_derated: DP, planned derating, derrateo programado, limitación programada, restrição programada
  standby: SB, SF, H, stand by, reserve, idle, not dispatched, reserva, respaldo, no despachada, no despachado, prontidão
  waiting: EF, wait, waiting for parts, awaiting parts, espera, esperando, espera de repuestos, aguardando, aguardando peças
  corrective: >-
    MC, F, CORR, breakdown, failure, failed, fault, repair, forced, unplanned, unscheduled, emergency, trip,
    correctivo, correctiva, no programada, no programado, no planificada, no planificado, no planeado, no planeada, falla, fallo, avería, reparación, forzada, forzado, emergencia, imprevista, imprevisto, disparo,
    corretiva, corretivo, não programada, não programado, não planejada, falha, avaria, quebra, reparo, forçada, emergencial
  planned: >-
    MT, P, PREV, preventive, preventative, scheduled,
    preventivo, preventiva, programada, programado, planificada, planificado, planeada, planeado, planejada, planejado
  overhaul: major overhaul, rebuild, mayor, reparación mayor, reparación general, reacondicionamiento, reforma, revisão geral
  out_of_service: FS, mothballed, fuera de servicio, fora de serviço
  note: comment, reading, suspension, nota, observación, comentario, lectura, suspensión, observação, leitura

# The texts of life data's status column.
statuses:
  failure: F, failed, failure, fail, exact, event, falla, fallo, falló, fallado, fallada, avería, falha, falhou, quebra, corrective, correctivo, corretiva, I, interval, intervalo
  suspension: >-
    S, C, R, suspended, suspension, susp, censored, right censored, right, running, survived, survivor, ok, unfailed, working, in service, operating, preventive,
    suspendido, suspendida, suspensión, censurado, censurada, censura, operando, funcionando, en servicio, sin falla, preventivo, suspenso, suspensão, preventiva
  left: L, left, left censored, izquierda, esquerda
  "yes": 1, 1.0, X, Y, yes, true, sí, verdadero, sim, verdadeiro
  "no": 0, 0.0, N, no, false, falso, não

# The names of life data that say which series they are.
series:
  tbf: TBF, TBMc, TEF, time between failures, tiempo entre fallas, tempo entre falhas
  ttr: TTR, repair, repairs, repair time, repair times, time to repair, reparación, reparaciones, tiempo de reparación, tiempos de reparación, reparo, reparos, tempo de reparo
  tbp: TBP, TBMp, time between planned stops, tiempo entre paradas programadas, tiempo entre preventivos
  tpm: TPM, Mp, planned duration, duración del preventivo, duración de paradas programadas

# What a worksheet says in so many words.
consequences:
  hidden: oculta, oculto, falla oculta, hidden failure, H
  safety: seguridad, segurança, S
  environmental: environment, ambiental, ambiente, medio ambiente, meio ambiente
  operational: operacional, operacionales, operativa, económica, economic, O
  non_operational: no operacional, no operacionales, no operativa, não operacional, nonoperational, N
policies:
  on_condition: condition based, condition monitoring, predictive, CBM, a condición, tarea a condición, por condición, basado en condición, predictivo, sob condição, preditiva
  restoration: scheduled restoration, overhaul, reacondicionamiento, reacondicionamiento cíclico, restauración, restauração programada
  discard: scheduled discard, scheduled replacement, replacement, sustitución, sustitución cíclica, reemplazo, reemplazo programado, descarte programado
  failure_finding: functional test, búsqueda de fallas, búsqueda de fallos, detectivo, prueba funcional, busca de falhas
  combination: combination of tasks, combinación, combinación de tareas, combinação
  redesign: modification, rediseño, rediseñar, reprojeto
  run_to_failure: >-
    RTF, no scheduled maintenance, none, no task, no action, corrective, operate to failure,
    ningún mantenimiento programado, ningún mantenimiento proactivo, ningún mantenimiento preventivo, sin mantenimiento programado, ninguna, ninguno, ninguna tarea, NMP,
    operar hasta la falla, operar hasta el fallo, correr a la falla, trabajar hasta la falla, a la falla, correctivo, nenhuma manutenção programada, operar até a falha
