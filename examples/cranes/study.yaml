name: Camiones grúa, Barranquilla
credit: Orozco, Universidad Industrial de Santander, 2018
