"""The Study screen: the scenarios side by side, any two compared, and the report."""
