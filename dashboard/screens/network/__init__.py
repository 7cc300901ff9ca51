"""The Network screen: a canvas with forms, tables and bulk changes, all editing the workspace's one network."""
