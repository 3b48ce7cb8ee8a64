% The cheapest tonne of feed that meets its limits on protein, fat, fibre and calcium.
enum Ingredient = {Maize, Soy, Barley, Fishmeal, Limestone, Bran};
enum Nutrient = {Protein, Fat, Fibre, Calcium};

array [Ingredient] of float: price = [0.21, 0.44, 0.19, 1.15, 0.05, 0.14];
array [Ingredient, Nutrient] of float: content =
  [| 0.085, 0.038, 0.022, 0.0002
   | 0.460, 0.015, 0.060, 0.0030
   | 0.110, 0.019, 0.050, 0.0006
   | 0.640, 0.090, 0.010, 0.0500
   | 0.000, 0.000, 0.000, 0.3800
   | 0.155, 0.040, 0.110, 0.0013 |];
array [Nutrient] of float: least = [0.21, 0.032, 0.0, 0.009];
array [Nutrient] of float: most = [0.24, 0.06, 0.045, 0.012];

array [Ingredient] of var 0.0..1000.0: kilos;
var float: cost :: add_to_output = sum (i in Ingredient) (price[i] * kilos[i]);

constraint sum(kilos) = 1000.0;
constraint forall (n in Nutrient) (
  sum (i in Ingredient) (content[i, n] * kilos[i]) >= 1000.0 * least[n] /\
  sum (i in Ingredient) (content[i, n] * kilos[i]) <= 1000.0 * most[n]
);

solve minimize cost;
