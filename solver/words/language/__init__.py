"""How amounts, times, routes and the nouns of a purpose are said."""
