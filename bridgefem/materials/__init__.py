"""Materials and their grades. Internal."""
