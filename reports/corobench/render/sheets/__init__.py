"""Tables of results, as a page, the terminal or a CSV file shows them."""
