"""The methods, one family a file. `table` lists them."""
