"""Excel and OpenDocument workbooks: calamine reads the values, and a module for each format what it leaves out."""
