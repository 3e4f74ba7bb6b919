"""A function for each rule of `model/rule_types/`, found by the rule's name."""
