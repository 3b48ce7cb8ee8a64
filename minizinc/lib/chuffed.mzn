% Models that were written for Chuffed find its search annotations here.
include "vantage_search.mzn";
