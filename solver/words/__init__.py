"""Results as sentences and as tables for readers. The screens, the report and the commands share them."""
