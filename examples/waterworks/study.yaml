name: EBAC Dolores, Cartagena
credit: Curiel and Padilla, Universidad Tecnológica de Bolívar, 2010
from: 2004-04-21
to: 2010-12-12
codes:
  Entra en funcionamiento la bomba: note
  Análisis de Vibración y Alineamiento: note # done while the pump runs
  Pintura General: planned
  Limpieza cámara de succión: planned
  Desmontaje de bomba para restitución cíclica: overhaul
