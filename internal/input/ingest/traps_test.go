package ingest

import (
	"testing"

	"github.com/confia-rcm/confia/internal/plant/clock"
)

// trapCases are tables that look like something else, and would give a wrong
// figure in silence if taken for it.
var trapCases = []readingCase{
	{
		name:  "a life with no status",
		want:  groups(group("t", clock.Hours, failed(10), suspended(30))),
		found: "missing_value@3",
		table: "horas;estado\n10;F\n20;\n30;S",
	},
	{
		name: "TBF beside TTR",
		want: groups(group("t", clock.Hours, failed(100), failed(200)),
			group("t", clock.Hours, failed(1), failed(2), failed(3))),
		table: "TTR (h);TBF (h)\n1;100\n2;200\n3;",
	},
	{
		name:  "suspensions in their own column",
		want:  groups(group("t", clock.NoUnit, failed(10), suspended(15), failed(20))),
		table: "Tiempo de falla;Tiempo de suspensión\n10;15\n20;",
	},
	{
		name:  "failures and suspensions",
		want:  groups(group("t", clock.NoUnit, failed(10), suspended(15), suspended(20))),
		table: "Failures,Suspensions\n10,15\n,20",
	},
	{
		name:  "counts of each",
		want:  groups(group("t", clock.Hours, times(2, failed(10)), times(3, suspended(10)), times(4, suspended(20)))),
		table: "hours,failures,suspensions\n10,2,3\n20,0,4",
	},
	{
		name:  "times among intervals",
		want:  groups(group("t", clock.NoUnit, failed(5), failedBetween(10, 20), suspended(30))),
		table: "time,from,to\n5,,\n,10,20\n,30,",
	},
	{
		name:  "Weibull++",
		want:  groups(group("t", clock.NoUnit, times(2, failedBetween(10, 20)), times(3, suspended(30)))),
		table: "Number in State,Last Inspected,State F or S,State End Time\n2,10,F,20\n3,30,S,30",
	},
	{
		name:  "no header",
		want:  groups(group("t", clock.NoUnit, failed(10), failed(25), failed(30))),
		table: "10\n25\n30",
	},
	{
		name:  "no header, named by letter",
		yaml:  "columns: {time: '#A'}",
		want:  groups(group("t", clock.NoUnit, failed(10), suspended(25))),
		table: "10,F\n25,S",
	},
	{
		name:  "a weight is no count",
		want:  groups(group("t", clock.Hours, failed(10), failed(20))),
		table: "hours,Weight (kg),Frequency (Hz)\n10,5,50\n20,6,60",
	},
	{
		name:  "thousands of km",
		want:  groups(group("t", clock.Km, failed(12000), failed(30500))),
		table: "Vida (miles de km)\n12\n30,5",
	},
	{name: "thousands of hours", want: groups(group("t", clock.Hours, failed(2000))), table: "Life (1000 h)\n2"},
	{name: "miles", want: groups(group("t", clock.Miles, failed(12))), table: "Life (miles)\n12"},

	{
		name:  "quarters",
		want:  assets(totals{id: "G", failures: 3, operating: 4324, corrective: 20}),
		table: "Unidad;Año;Trimestre;Fallas;Horas forzadas\nG;2025;1;1;8\nG;2025;T2;2;12",
	},
	{
		name:  "halves",
		want:  assets(totals{id: "G", failures: 1, operating: 4408, corrective: 8}),
		table: "Unidad;Semestre;Fallas;Horas forzadas\nG;2025-2;1;8",
	},
	{
		name:  "weeks",
		want:  assets(totals{id: "G", failures: 3, operating: 316, corrective: 20}),
		table: "Unidad;Año;Semana;Fallas;Horas forzadas\nG;2025;1;1;8\nG;2025;14;2;12",
	},
	{
		name:  "weeks with no year",
		want:  assets(totals{id: "G", failures: 3, operating: 316, corrective: 20}),
		table: "Unidad;Semana;Fallas;Horas forzadas\nG;1;1;8\nG;2;2;12",
	},
	{
		name:  "ISO weeks",
		want:  assets(totals{id: "G", failures: 1, operating: 160, corrective: 8}),
		table: "asset,period,failures,downtime\nG,2025-W01,1,8",
	},
	{
		name:  "months with no year",
		yaml:  "from: 2025-01-01\nto: 2025-12-31",
		want:  assets(totals{id: "G", failures: 3, operating: 1396, corrective: 20}),
		table: "Unidad;Mes;Fallas;Horas forzadas\nG;Enero;1;8\nG;Febrero;2;12",
	},
	{
		name:  "uptime as a share",
		want:  assets(totals{id: "G", failures: 1, operating: 736, corrective: 8}),
		table: "asset,month,failures,downtime,Uptime (%)\nG,2025-01,1,8,98.9",
	},
	{
		name:  "hours scheduled for work",
		want:  assets(totals{id: "G", failures: 1, operating: 256, corrective: 8, planned: 480}),
		found: "planned_hours_doubtful",
		table: "Equipo;Mes;Fallas;Horas de parada;Horas programadas\nG;2025-01;1;8;480",
	},

	{
		name:  "dates with no year",
		want:  outcome{refused: true},
		found: "no_rows bad_date@2 bad_date@3",
		table: "Equipo;Fecha;Horas;Tipo\nB;13-ene;2;F\nB;20-ene;3;F",
	},
	{
		name:  "the year first",
		want:  outcome{refused: true},
		found: "year_maybe_first@2",
		table: "asset,date,hours,type\nB,25-03-14,1,F\nB,25-03-28,1,F",
	},
	{
		name:  "the year first, settled",
		yaml:  march + "dates: ymd",
		want:  assets(totals{id: "B", failures: 2, operating: 742, corrective: 2}),
		table: "asset,date,hours,type\nB,25-03-14,1,F\nB,25-03-28,1,F",
	},
	{
		name:  "day, month and year",
		yaml:  march,
		want:  assets(totals{id: "B", failures: 2, operating: 739, corrective: 5}),
		found: "bad_date@4",
		table: "Equipo;Día;Mes;Año;Duración (h);Tipo\nB;14;3;2025;2;F\nB;4;marzo;2025;3;F\nB;3;13;2025;1;F",
	},
	{
		name:  "stopped, then started",
		yaml:  march,
		want:  assets(totals{id: "B", failures: 1, operating: 742, corrective: 2}),
		table: "asset,date,Stop time,Start time,type\nB,2025-03-02,08:00,10:00,F",
	},
	{
		name:  "started, then stopped",
		yaml:  march,
		want:  assets(totals{id: "B", failures: 1, operating: 742, corrective: 2}),
		table: "asset,date,Start time,Stop time,type\nB,2025-03-02,08:00,10:00,F",
	},
	{
		name:  "stop time as a length",
		yaml:  march,
		want:  assets(totals{id: "B", failures: 1, operating: 742.5, corrective: 1.5}),
		table: "asset,date,Start time,Stop time,type\nB,2025-03-02,08:00,1:30,F",
	},
	{
		name:  "the stop before the repair",
		yaml:  march,
		want:  assets(totals{id: "B", failures: 1, operating: 740, corrective: 4}),
		table: "Equipo;Fecha;Hora de paro;Hora de inicio;Hora fin;Tipo\nB;2025-03-02;06:00;08:00;10:00;F",
	},
	{
		name:  "times with a dot",
		yaml:  march,
		want:  assets(totals{id: "B", failures: 2, operating: 741.4167, corrective: 2.583333}),
		table: "Equipo;Fecha;Hora inicio;Hora fin;Tipo\nB;2025-03-02;8.30;10.45;F\nB;2025-03-03;0.30;0.50;F",
	},
	{
		name:  "mm:ss",
		yaml:  march,
		want:  assets(totals{id: "B", failures: 1, operating: 743.25, corrective: 0.75}),
		table: "Equipo;Fecha;Duración (mm:ss);Tipo\nB;2025-03-02;45:00;F",
	},
	{
		name:  "dd:hh:mm",
		yaml:  march,
		want:  assets(totals{id: "B", failures: 1, operating: 717.5, corrective: 26.5}),
		table: "Equipo;Fecha;Duración (dd:hh:mm);Tipo\nB;2025-03-02;01:02:30;F",
	},
	{
		name:  "hh.mm",
		yaml:  march,
		want:  assets(totals{id: "B", failures: 1, operating: 742.5, corrective: 1.5}),
		found: "bad_number@3",
		table: "Equipo;Fecha;Duración (hh.mm);Tipo\nB;2025-03-02;1.30;F\nB;2025-03-03;1.75;F",
	},
	{
		name:  "hours and minutes apart",
		yaml:  march,
		want:  assets(totals{id: "B", failures: 2, operating: 741.75, corrective: 2.25}),
		table: "Equipo;Fecha;Horas;Minutos;Tipo\nB;2025-03-02;1;30;F\nB;2025-03-03;;45;F",
	},
	{
		name:  "a unit in each row",
		yaml:  march,
		want:  assets(totals{id: "B", failures: 2, operating: 738, corrective: 6}),
		table: "Equipo;Fecha;Duración de parada;Unidad;Tipo\nB;2025-03-02;4,50;H;F\nB;2025-03-03;90,00;MIN;F",
	},
	{
		name: "Maximo in Spanish",
		yaml: march + "codes: {CM: corrective}",
		want: assets(totals{id: "P", failures: 1, operating: 734, corrective: 10}),
		table: "Activo;Tipo de trabajo;Inicio real;Finalización real;Duración\n" +
			"P;CM;13/03/2025 08:00;13/03/2025 18:00;2:00",
	},
	{
		name:  "Maximo's downtime flag",
		yaml:  march + "codes: {CM: corrective}",
		want:  assets(totals{id: "P", failures: 1, operating: 744}),
		table: "WONUM,ASSETNUM,WORKTYPE,ACTSTART,DOWNTIME\n1,P,CM,2025-03-14 08:00,1",
	},
	{
		name:  "one name, two tags",
		yaml:  march,
		want:  assets(totals{id: "Bomba", failures: 3, operating: 738, corrective: 6}),
		found: "shared_name@3",
		table: "Código;Equipo;Fecha;Horas;Tipo\nP1;Bomba;2025-03-02;2;F\nP2;Bomba;2025-03-03;2;F\n" +
			"P1;Bomba;2025-03-04;2;F",
	},
	{
		name:  "one name, two plants",
		yaml:  march,
		want:  assets(totals{id: "B", failures: 2, operating: 740, corrective: 4}),
		found: "shared_name@3",
		table: "Planta;Equipo;Fecha;Horas;Tipo\nNorte;B;2025-03-02;2;F\nSur;B;2025-03-03;2;F",
	},
	{
		name:  "stops of one day",
		yaml:  march,
		want:  assets(totals{id: "B", failures: 3, operating: 741.5, corrective: 2.5}),
		found: "same_day@5 duplicate@5",
		table: "Equipo;Fecha;Minutos;Tipo;Turno\nB;2025-03-02;30;F;A\nB;2025-03-02;30;F;B\nB;2025-03-02;90;F;B\n" +
			"B;2025-03-02;90;F;b",
	},
	{
		name:  "days without a stop",
		yaml:  march,
		want:  assets(totals{id: "B", failures: 1, operating: 742, corrective: 2}),
		found: "all_failures hours_unused",
		table: "Equipo;Fecha;Horas trabajadas;Horas de parada\nB;2025-03-02;24;0\nB;2025-03-03;22;2",
	},
	{
		name:  "a status that is no log",
		yaml:  march,
		want:  assets(totals{id: "B", operating: 720}),
		found: "states_doubtful repeated_state@3",
		table: "Equipo;Fecha;Estado\nB;2025-03-02;Operativo\nB;2025-03-05;Operativo",
	},
	{
		name:  "a borrowed decimal mark",
		yaml:  march,
		want:  assets(totals{id: "B", failures: 1, operating: 739.5, corrective: 4.5, cost: 125}),
		found: "decimal_borrowed@2",
		table: "Equipo;Fecha;Horas;Tipo;Costo\nB;2025-03-02;4.5;F;125.000",
	},
	{
		name:  "two currencies",
		yaml:  march,
		want:  assets(totals{id: "B", failures: 2, operating: 742, corrective: 2, cost: 30}),
		found: "mixed_currencies@3",
		table: "Equipo;Fecha;Horas;Tipo;Costo\nB;2025-03-02;1;F;€ 10\nB;2025-03-03;1;F;20 USD",
	},
	{
		name:  "a rule's date in the order given",
		yaml:  march + "dates: dmy\nwhere: inicio >= 04/03/2025",
		want:  assets(totals{id: "B", failures: 1, operating: 742, corrective: 2}),
		table: outages + "B,2025-03-02,1,F\nB,2025-03-05,2,F",
	},
	{
		name:  "a rule's date in no order",
		yaml:  "where: inicio >= 04/03/2025",
		want:  outcome{refused: true},
		found: "bad_value@1",
		table: outages + "B,2025-03-02,1,F",
	},
	{
		name:  "a rule's month",
		yaml:  "where: inicio = 2025-03",
		want:  assets(totals{id: "B", failures: 2, operating: 71, corrective: 3}),
		table: outages + "B,2025-03-02,1,F\nB,2025-03-05,2,F\nB,2025-04-01,2,F",
	},
}

func TestTraps(t *testing.T) { checkAll(t, trapCases) }
