"""The general solver's compiled search. `state` describes the arrays that it works on."""
