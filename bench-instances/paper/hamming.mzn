% Hamming Codes: find binary words of one length, any two of which differ in at least `distance`
% places. A word is the set of its one bits.
int: bits;
int: distance;
int: words;
array [1..words] of var set of 1..bits: word;

constraint forall (i, j in 1..words where i < j) (
    card(word[i] diff word[j]) + card(word[j] diff word[i]) >= distance
);

solve :: set_search(word, input_order, indomain_min) satisfy;
