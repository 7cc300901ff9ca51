"""The main answer, a study of scenarios, advice and what a budget buys, in words."""
