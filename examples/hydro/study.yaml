name: Central Guadalupe III
credit: Villa and Vernaza, Universidad de Antioquia, 2020
at: 24, 1000
