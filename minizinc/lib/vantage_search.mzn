% Search annotations that MiniZinc's own library does not declare.

% `choice` picks one of the proxies, and the search with the same index runs to its end before the
% next pick.
annotation priority_search(array [int] of var int: proxies, array [int] of ann: searches, ann: choice, ann: explore);

annotation random_order;
% The variable with the least upper bound, and the one with the greatest lower bound.
annotation smallest_largest;
annotation largest_smallest;
