"""From cells to a network. Every format but the network file is read through here."""
