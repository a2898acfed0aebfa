name: Bomba SP2704A, Barrancabermeja
credit: Pineda and Silva, Universidad Industrial de Santander, 2008
to: 2008-02-08T00:00
first_life: full # as the study took it
