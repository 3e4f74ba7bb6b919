"""One case for each rule, found by the rule's name. A new rule needs nothing else to be solved."""
